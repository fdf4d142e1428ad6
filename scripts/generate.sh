#!/usr/bin/env bash
# Writes everything that is generated from the protos. Run it as `npm run generate`.
set -euo pipefail

buf generate proto --output gen --clean
buf build proto --as-file-descriptor-set --output gen/bookstore.binpb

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

# What an API that is served from its protos may import.
google=node_modules/google-proto-files/google
imports=()
for file in $google/type/*.proto $google/rpc/{code,error_details,status}.proto \
  $google/api/{annotations,client,field_behavior,field_info}.proto \
  $google/api/{httpbody,resource,routing,visibility}.proto; do
  imports+=(--path "$file")
done
buf build "${imports[@]}" --as-file-descriptor-set --output gen/imports.binpb

# ts-proto also writes stubs for files that only declare options; nothing imports those.
rm -f gen/google/{protobuf/descriptor,api/{annotations,client,field_info,launch_stage}}.ts
rm -f gen/undelete/v1/options.ts

tsx scripts/patch-timestamps.ts gen
tsx scripts/generate-openapi.ts
