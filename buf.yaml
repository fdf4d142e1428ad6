# Third-party protos come from npm packages, so that a build needs no schema registry.
version: v2
modules:
  - path: proto
  - path: examples/projects/proto
  - path: node_modules/google-proto-files
    includes:
      - node_modules/google-proto-files/google/api
      - node_modules/google-proto-files/google/rpc
      - node_modules/google-proto-files/google/type
  - path: node_modules/@grpc/reflection/build/proto
    includes:
      - node_modules/@grpc/reflection/build/proto/grpc
  - path: node_modules/grpc-health-check/proto
lint:
  use:
    - STANDARD
    - COMMENTS
  except:
    # The AEPs return resources, not wrappers, and name services and states without affixes.
    - RPC_REQUEST_RESPONSE_UNIQUE
    - RPC_RESPONSE_STANDARD_NAME
    - SERVICE_SUFFIX
    - ENUM_VALUE_PREFIX
  ignore_only:
    PACKAGE_VERSION_SUFFIX:
      - proto/aep
breaking:
  use:
    - FILE
