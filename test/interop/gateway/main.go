// The Go grpc-gateway in front of a Bookstore, set up as docs/run/grpc-gateway.md describes.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	bookstore "bookstore.example.com/gateway/gen/example/bookstore/v1"
)

// incoming forwards the two headers that the gateway does not count as standard.
func incoming(name string) (string, bool) {
	switch lower := strings.ToLower(name); lower {
	case "idempotency-key", "x-request-id":
		return lower, true
	}
	return runtime.DefaultHeaderMatcher(name)
}

// outgoing passes on ETag and X-Request-Id under their own names, and nothing else.
func outgoing(name string) (string, bool) {
	return name, name == "etag" || name == "x-request-id"
}

func main() {
	backend := flag.String("backend", "127.0.0.1:50051", "the Bookstore's gRPC address")
	address := flag.String("listen", "127.0.0.1:8081", "where to serve HTTP")
	flag.Parse()

	mux := runtime.NewServeMux(
		runtime.WithIncomingHeaderMatcher(incoming),
		runtime.WithOutgoingHeaderMatcher(outgoing),
	)
	dial := []grpc.DialOption{grpc.WithTransportCredentials(insecure.NewCredentials())}
	err := bookstore.RegisterBookstoreHandlerFromEndpoint(context.Background(), mux, *backend, dial)
	if err != nil {
		log.Fatal(err)
	}
	listener, err := net.Listen("tcp", *address)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("http://%s\n", listener.Addr())
	log.Fatal(http.Serve(listener, mux))
}
