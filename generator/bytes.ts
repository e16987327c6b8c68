/** Each byte as two hexadecimal digits, after `prefix`. */
export function hexOf(bytes: Uint8Array, prefix = ""): string {
  return Array.from(bytes, (byte) => prefix + byte.toString(16).padStart(2, "0")).join("");
}

export function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function haveSameBytes(a: ArrayBufferView, b: ArrayBufferView): boolean {
  const length = a.byteLength;
  if (length !== b.byteLength) return false;
  const x = new DataView(a.buffer, a.byteOffset, length);
  const y = new DataView(b.buffer, b.byteOffset, length);
  let i = 0;
  for (; i + 4 <= length; i += 4) if (x.getInt32(i, true) !== y.getInt32(i, true)) return false;
  for (; i < length; i++) if (x.getInt8(i) !== y.getInt8(i)) return false;
  return true;
}
