// Command client deletes and undeletes a publisher on the server at the given address.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	pb "bookstore.example.com/gateway/gen/example/bookstore/v1"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	plain := grpc.WithTransportCredentials(insecure.NewCredentials())
	client := pb.NewBookstoreClient(must(grpc.NewClient(os.Args[1], plain)))
	ctx := context.Background()

	create := &pb.CreatePublisherRequest{Id: "gopher", Publisher: &pb.Publisher{}}
	path := must(client.CreatePublisher(ctx, create)).Path
	must(client.DeletePublisher(ctx, &pb.DeletePublisherRequest{Path: path}))
	undelete := &pb.UndeleteDeletedPublisherRequest{Path: "deleted-" + path}
	fmt.Println(must(client.UndeleteDeletedPublisher(ctx, undelete)).Publisher.Path)
}
