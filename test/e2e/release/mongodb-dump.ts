// A database as canonical Extended JSON: each collection with its options, indexes and documents.
import { BSON, MongoClient } from 'mongodb';

async function withDatabase(url, work) {
  const client = new MongoClient(url);
  try {
    return await work(client.db());
  } finally {
    await client.close();
  }
}

export const dumpDatabase = (url) =>
  withDatabase(url, async (db) => {
    const dump = {};
    const collections = await db.listCollections().toArray();
    for (const { name, options } of collections.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const collection = db.collection(name);
      // Unpromoted, each number keeps the BSON type in which it was stored.
      const documents = await collection.find({}, { promoteValues: false }).toArray();
      dump[name] = { options, indexes: await collection.indexes(), documents };
    }
    return BSON.EJSON.serialize(dump, { relaxed: false });
  });

export const loadDatabase = (url, dump) =>
  withDatabase(url, async (db) => {
    for (const [name, { options, indexes, documents }] of Object.entries<any>(dump)) {
      const collection = await db.createCollection(name, BSON.EJSON.deserialize(options));
      await db.command({ createIndexes: name, indexes: BSON.EJSON.deserialize(indexes) });
      await collection.insertMany(BSON.EJSON.deserialize(documents, { relaxed: false }));
    }
  });
