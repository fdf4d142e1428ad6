/** Deletes a publisher and gets it back. Start the server, then: npx tsx examples/client.ts */

import { connectBookstore, ProblemError, paginate } from "aep-bookstore";

const client = connectBookstore(process.argv[2]);

const { path } = await client.createPublisher({ publisher: { description: "Acme Books" } });
for (const title of ["Emma", "Persuasion"]) {
  await client.createBook({ parent: path, id: title.toLowerCase(), book: { title } });
}

await client.deletePublisher({ path, force: true });

try {
  await client.getBook({ path: `${path}/books/emma` });
} catch (error) {
  if (!(error instanceof ProblemError && error.reason === "RESOURCE_DELETED")) throw error;
  console.log(error.message);
  await client.undeleteDeletedPublisher({ path: String(error.variables.deleted_path) });
}

for await (const book of paginate(client.listBooks, { parent: path })) {
  console.log(`${book.title} is back`);
}
client.close();
