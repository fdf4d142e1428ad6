import { Client, credentials } from "@grpc/grpc-js";
import protobuf from "google-protobuf";
import { Any } from "google-protobuf/google/protobuf/any_pb.js";
import { Struct } from "google-protobuf/google/protobuf/struct_pb.js";
import { Timestamp } from "google-protobuf/google/protobuf/timestamp_pb.js";
import { describe, expect, test } from "vitest";
import { createRestClient } from "../../../src/exports/rest.js";
import { serveHttp } from "../../support/http.js";

const http = serveHttp();

test("the typed client creates, patches, deletes and undeletes", async () => {
  const client = createRestClient(http.server.httpUrl);
  const one = { params: { path: { publisher_id: "typed" } } };
  await client.POST("/publishers", { params: { query: { id: "typed" } }, body: {} });
  const body = { description: "a & b" };
  const { data: patched } = await client.PATCH("/publishers/{publisher_id}", { ...one, body });
  expect((await client.DELETE("/publishers/{publisher_id}", one)).response.status).toBe(204);
  const { error } = await client.GET("/publishers/{publisher_id}", one);
  expect(error).toMatchObject({ status: 404, deleted_path: "deleted-publishers/typed" });

  const query = { filter: 'description == "a & b"' };
  const { data: trash } = await client.GET("/deleted-publishers", { params: { query } });
  expect(trash?.results).toMatchObject([{ original_path: "publishers/typed" }]);
  const { data } = await client.POST("/deleted-publishers/{deleted_publisher_id}:undelete", {
    params: { path: { deleted_publisher_id: "typed" } },
  });
  expect(data).toMatchObject({ path: "publishers/typed", uid: patched?.uid, ...body });
});

test.each(["/docs", "/docs/", "/docs?a=b/"])(
  "%s loads from beside itself, and from nowhere else",
  async (page) => {
    const { text, headers } = await http.send("GET", page);
    expect(headers["content-security-policy"]).toMatch(/^default-src 'self';/);
    expect(headers["content-security-policy"]).not.toMatch(/https?:|\*/);
    const links = [...text.matchAll(/(?:src|href)="(?!data:)(.*?)"/g)].map(([, link]) => link);
    expect(links).not.toEqual([]);
    for (const link of links) {
      const { href, pathname } = new URL(link, `https://proxy.test/api${page}`);
      expect(href).toContain("https://proxy.test/api/docs/");
      const asset = await http.send("GET", pathname.replace("/api", ""));
      expect(asset.status, link).toBe(200);
      expect(asset.headers["content-type"]).toMatch(/^text\/(css|javascript)/);
    }
  },
);

describe("google-protobuf, which shares no code with the server", () => {
  /** The fields of a message by number: a varint as a number, and the rest as bytes. */
  function fieldsOf(bytes: Uint8Array) {
    const reader = new protobuf.BinaryReader(bytes);
    const fields = {};
    while (reader.nextField()) {
      const isVarint = reader.getWireType() === 0;
      fields[reader.getFieldNumber()] = isVarint ? reader.readInt32() : reader.readBytes();
    }
    return fields;
  }
  const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString();

  function getBook(path: string) {
    const writer = new protobuf.BinaryWriter();
    writer.writeString(10018, path);
    const client = new Client(http.server.grpcAddress, credentials.createInsecure());
    const method = "/example.bookstore.v1.Bookstore/GetBook";
    return new Promise((resolve, reject) => {
      client.makeUnaryRequest(
        method,
        Buffer.from,
        fieldsOf,
        writer.getResultBuffer(),
        (error, book) => (error ? reject(error) : resolve(book)),
      );
    }).finally(() => client.close());
  }

  test("decodes a response", async () => {
    const body = { isbn: ["978"], price: -7, published: true, author: [{ family_name: "Brontë" }] };
    const books = `${await http.create("/publishers")}/books`;
    const { path, create_time } = await http.ok("POST", books, body);
    const book = await getBook(path);
    expect([textOf(book[1]), book[2], book[3], textOf(book[10018])]).toEqual(["978", -7, 1, path]);
    expect(textOf(fieldsOf(book[5])[2])).toBe("Brontë");
    expect(Timestamp.deserializeBinary(book[10031]).toDate()).toEqual(new Date(create_time));
  });

  test("decodes an error's trailer to the problem that HTTP gives", async () => {
    await http.ok("DELETE", await http.create("/publishers", {}, "gone"));
    const path = "publishers/gone/books/b";
    const { type, status, title, detail, instance, ...variables } = (
      await http.send("GET", `/${path}`)
    ).json;
    const error = await getBook(path).catch((caught) => caught);
    const rpcStatus = fieldsOf(error.metadata.get("grpc-status-details-bin")[0]);
    expect([rpcStatus[1], textOf(rpcStatus[2])]).toEqual([5, detail]);
    const packed = Any.deserializeBinary(rpcStatus[3]);
    expect(packed.getTypeUrl()).toBe("type.googleapis.com/aep.api.ProblemDetails");
    const problem = fieldsOf(packed.getValue_asU8());
    expect([1, 3, 4].map((number) => textOf(problem[number]))).toEqual([type, title, detail]);
    expect(problem[2]).toBe(status);
    const extra = Any.deserializeBinary(problem[6]);
    const struct = extra.unpack(Struct.deserializeBinary, "google.protobuf.Struct");
    expect(struct.toJavaScript()).toEqual(variables);
  });
});
