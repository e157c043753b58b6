/** The browser's own database, as promises. Any of them may fail: storage can be full, refused or damaged. */

const PATIENCE = 3000;

/** @type {Promise<IDBDatabase> | undefined} */
let opened;

function database() {
  opened ??= new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("The database does not open.")), PATIENCE);
    const request = indexedDB.open("sensiviz", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("desks", { keyPath: "id" });
      request.result.createObjectStore("files");
    };
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const forget = () => {
        request.result.close();
        opened = undefined;
      };
      Object.assign(request.result, { onversionchange: forget, onclose: forget });
      resolve(request.result);
    };
  });
  return opened;
}

/**
 * All of the work is done, or none of it.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(desks: IDBObjectStore, files: IDBObjectStore) => T | Promise<T>} work It may wait only for `result`.
 * @returns {Promise<T>}
 */
export async function transact(mode, work) {
  const transaction = (await database()).transaction(["desks", "files"], mode);
  const done = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const attempt = async () => {
    try {
      return await work(transaction.objectStore("desks"), transaction.objectStore("files"));
    } catch (error) {
      if (!transaction.error) transaction.abort();
      throw error;
    }
  };
  const [found] = await Promise.all([attempt(), done]);
  return found;
}

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
export function result(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
