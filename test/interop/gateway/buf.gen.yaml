# The protos name no Go package, so managed mode gives them one.
version: v2
managed:
  enabled: true
  override:
    - file_option: go_package_prefix
      value: bookstore.example.com/gateway/gen
  disable:
    - path: google
plugins:
  - local: protoc-gen-go
    out: gen
    opt: paths=source_relative
  - local: protoc-gen-go-grpc
    out: gen
    opt: paths=source_relative
  - local: protoc-gen-grpc-gateway
    out: gen
    opt: paths=source_relative
