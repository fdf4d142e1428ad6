# Untested: no container engine was at hand when this was written.
FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run prepare && npm prune --omit=dev --ignore-scripts

FROM node:24-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
USER node
# Beyond loopback the server starts only with BOOKSTORE_JWKS or BOOKSTORE_ALLOW_ANONYMOUS.
ENV BOOKSTORE_HOST=0.0.0.0
EXPOSE 50051 8080
ENTRYPOINT ["node", "dist/src/bookstore/cli.js"]
CMD ["serve"]
