import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const engine = ["aep", "model", "json", "store", "call", "write", "methods"];

/** What each folder of `src` may import, beside itself. */
const ALLOWED = {
  aep: [],
  embedded: [],
  client: [],
  model: ["aep"],
  protos: ["aep", "model"],
  json: ["aep", "model"],
  store: ["aep", "model"],
  call: ["aep", "model", "store"],
  write: ["aep", "model", "store", "call"],
  methods: ["aep", "model", "json", "store", "call", "write"],
  transfer: engine,
  grpc: ["aep", "model", "call"],
  rest: ["aep", "model", "json", "call"],
  recovery: [],
  terminal: ["aep", "recovery"],
  server: [...engine, "transfer", "recovery", "terminal", "protos", "grpc", "rest", "embedded"],
  bookstore: ["aep", "call", "server"],
  exports: ["aep", "call", "server", "embedded", "bookstore", "client"],
};

const imports = readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) => {
    const { importedFiles } = ts.preProcessFile(readFileSync(join("src", file), "utf8"));
    return importedFiles.map(({ fileName }) => ({
      file,
      layer: file.split(sep)[0],
      target: (fileName.startsWith(".") ? join("src", dirname(file), fileName) : fileName).split(
        /[\\/]/,
      ),
    }));
  });

const layersImporting = (...start) =>
  [
    ...new Set(
      imports
        .filter(({ target }) => start.every((part, i) => target[i] === part))
        .map(({ layer }) => layer),
    ),
  ].sort();

test("no folder imports from one above it", () => {
  const internal = imports.filter(
    ({ layer, target }) => target[0] === "src" && target[1] !== layer,
  );
  expect(internal).not.toEqual([]);
  expect(internal.filter(({ layer, target }) => !ALLOWED[layer].includes(target[1]))).toEqual([]);
});

test("a method sees only the front of the store", () => {
  const fromMethods = imports.filter(
    ({ layer, target }) =>
      ["call", "write", "methods", "transfer"].includes(layer) && target[1] === "store",
  );
  expect(new Set(fromMethods.map(({ target }) => target.join("/")))).toEqual(
    new Set(["src/store/index.js"]),
  );
});

test("no file imports itself by way of others, even for a type", () => {
  const stem = (path) => path.replace(/\.[jt]sx?$/, "");
  const cleared = new Set();
  function circleFrom(name, trail) {
    if (trail.includes(name)) return [[...trail.slice(trail.indexOf(name)), name].join(" → ")];
    if (cleared.has(name)) return [];
    const circles = imports
      .filter(({ file, target }) => stem(file) === name && target[0] === "src")
      .flatMap(({ target }) => circleFrom(stem(join(...target.slice(1))), [...trail, name]));
    cleared.add(name);
    return circles;
  }
  expect(imports.flatMap(({ file }) => circleFrom(stem(file), []))).toEqual([]);
});

test("only the store and the embedded database know MongoDB", () => {
  expect(layersImporting("mongodb")).toEqual(["embedded", "store"]);
});

test("the compiler and protovalidate are loaded only on demand", () => {
  const eager = (file) => readFileSync(join("src", file), "utf8").match(/(?<=from ").*(?=";)/g);
  const intoProtos = imports
    .filter(({ layer, target }) => layer !== "protos" && target[1] === "protos")
    .flatMap(({ file }) => eager(file).filter((name) => name.includes("/protos/")));
  const names = intoProtos.map((name) => name.split("/protos/")[1]);
  expect(new Set(names)).toEqual(new Set(["open.js"]));
  expect(eager("protos/open.ts").filter((name) => !name.startsWith("../model/"))).toEqual([]);
  expect(layersImporting("@bufbuild", "protovalidate")).toEqual(["protos"]);
});

test("the engine knows nothing of books", () => {
  expect(layersImporting("gen", "example")).toEqual(["bookstore", "exports"]);
});

test("the source imports exactly the package's dependencies", () => {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const packages = imports
    .filter(({ target: [first] }) => !/^(src|gen|node:.*)$/.test(first))
    .map(({ target: [first, second] }) => (first.startsWith("@") ? `${first}/${second}` : first));
  // The explorer's files are read and the compiler is run; neither is imported.
  expect([...new Set([...packages, "swagger-ui-dist", "protoc"])].sort()).toEqual(
    Object.keys(dependencies),
  );
});
