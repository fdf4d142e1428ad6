version: v2
plugins:
  - local: protoc-gen-ts_proto
    out: .
    strategy: all
    opt:
      # The engine depends on these four.
      - outputServices=generic-definitions
      - forceLong=bigint
      - useMapType=true
      - useDate=true
      - outputServices=grpc-js
      # ts-proto's fromJSON coerces wrong types, so nothing may use it.
      - outputJsonMethods=false
      - useExactTypes=false
      - importSuffix=.js
      - esModuleInterop=true
      - annotateFilesWithVersion=false
