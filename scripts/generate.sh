#!/usr/bin/env bash
# Writes everything that is generated from the protos. Run it as `npm run generate`.
set -euo pipefail

# generate PROTOS OUTPUT NAME: the stubs of one API, and its descriptor set as NAME.binpb.
generate() {
  buf generate "$1" --output "$2" --clean
  buf build "$1" --as-file-descriptor-set --output "$2/$3.binpb"
}
generate proto gen bookstore
generate examples/projects/proto examples/projects/gen projects

# What the engine serves beside any API: health, reflection, errors and operations.
reflection=node_modules/@grpc/reflection/build/proto/grpc/reflection
engine=(
  --path node_modules/grpc-health-check/proto/health/v1/health.proto
  --path node_modules/google-proto-files/google/rpc/status.proto
  --path $reflection/v1/reflection.proto
)
buf generate "${engine[@]}" --output gen
buf build "${engine[@]}" --path $reflection/v1alpha/reflection.proto \
  --path proto/aep/api --path proto/undelete/v1 \
  --as-file-descriptor-set --output gen/engine.binpb

# ts-proto also writes stubs for files that only declare options; nothing imports those.
for folder in gen examples/projects/gen; do
  rm -f $folder/google/{protobuf/descriptor,api/{annotations,client,field_info,launch_stage}}.ts
  rm -f $folder/undelete/v1/options.ts
done

tsx scripts/patch-timestamps.ts gen examples/projects/gen
tsx scripts/generate-openapi.ts
