# Untested: no container engine was at hand when this was written.
# For development: nothing checks who calls, so the ports are published on loopback only.
services:
  bookstore:
    build: .
    environment:
      MONGODB_URI: mongodb://mongo:27017/bookstore?replicaSet=rs0
      BOOKSTORE_ALLOW_ANONYMOUS: "true"
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:8080:8080
    stop_grace_period: 15s
    depends_on:
      mongo:
        condition: service_healthy

  mongo:
    image: mongo:8.0
    command: [--replSet, rs0, --bind_ip_all]
    environment:
      # The image sets this to 0, with which MongoDB 8 cannot run on Linux 6.19 to 7.0.13.
      GLIBC_TUNABLES: glibc.pthread.rseq=1
    volumes:
      - data:/data/db
    # Makes the one-member replica set on the first run, and passes once it has a primary.
    healthcheck:
      test:
        - CMD
        - mongosh
        - --quiet
        - --eval
        - |
          if (!db.hello().setName) rs.initiate({ _id: "rs0", members: [{ _id: 0, host: "mongo:27017" }] });
          quit(db.hello().isWritablePrimary ? 0 : 1);
      interval: 2s
      retries: 30

volumes:
  data:
