import { MongoClient } from "mongodb";
import { onTestFinished } from "vitest";

/** Opens a transaction that holds up every write to the stores there are. Returns its end. */
export async function holdStores(mongodbUri: string) {
  const mongo = new MongoClient(mongodbUri);
  onTestFinished(() => mongo.close());
  const session = mongo.startSession();
  session.startTransaction();
  await mongo.db().collection("stores").deleteMany({}, { session });
  return () => session.abortTransaction();
}
