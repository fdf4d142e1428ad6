import { expect, onTestFinished, test } from "vitest";
import { Driver } from "../../support/driver.js";
import { serveHttp } from "../../support/http.js";
import { projects } from "../../support/server.js";

const http = serveHttp({}, projects);

test("what REST stored is unchanged when gRPC sends it back", async () => {
  const client = new Driver(http.server, "gRPC", projects);
  onTestFinished(client.close);
  const project = await http.create("/projects", { display_name: "Docs" });
  const values = {
    work_duration: "1.5s",
    attachment: "AAE=",
    progress: 0.1,
    cost: "7",
    metadata: { b: [null, {}], a: 1 },
    labels: { a: "b" },
    due_time: "2030-01-01T00:00:00Z",
  };
  const path = (await http.create(`${project}/tasks`, { title: "Write", ...values })).slice(1);
  const task = await client.get(path);
  expect((await client.apply(path, task)).etag).toBe(task.etag);
});
