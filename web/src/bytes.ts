// Bytes as compressed text, for the bundle and for links.

const CHUNK = 0x8000;

async function piped(bytes: Uint8Array, through: GenericTransformStream, most: number): Promise<Uint8Array> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > most) throw new Error("it unpacks to too much");
      controller.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes as BlobPart]).stream().pipeThrough<Uint8Array>(through).pipeThrough(limit);
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += CHUNK)
    binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export const MOST_BYTES = 200e6;

export const pack = async (bytes: Uint8Array): Promise<string> =>
  toBase64(await piped(bytes, new CompressionStream("gzip"), MOST_BYTES));

export const unpack = async (text: string): Promise<Uint8Array> =>
  piped(fromBase64(text), new DecompressionStream("gzip"), MOST_BYTES);

const checksums = new WeakMap<Uint8Array, string>();

/** Tells one version of a file from another: two 32-bit hashes in the manner of FNV-1a. */
export function checksum(bytes: Uint8Array): string {
  let sum = checksums.get(bytes);
  if (sum) return sum;
  let [first, second] = [0x811c9dc5, bytes.length];
  for (const byte of bytes) {
    first = Math.imul(first ^ byte, 0x01000193);
    second = Math.imul(second ^ byte, 0x5bd1e995) ^ (second >>> 15);
  }
  sum = `${first},${second}`;
  checksums.set(bytes, sum);
  return sum;
}
