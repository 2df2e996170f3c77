// Names from a guest, such as paths, are bytes in an unknown encoding. The kernel stores them as
// strings with one byte in each character, so that it can compare, hash and slice them.

export function stringFromBytes(bytes: usize, length: u32): string {
  const text = __new(usize(length) << 1, idof<string>());
  for (let i: usize = 0; i < usize(length); i++) store<u16>(text + (i << 1), load<u8>(bytes + i));
  return changetype<string>(text);
}

export function storeString(to: usize, text: string): void {
  for (let i = 0; i < text.length; i++) store<u8>(to + usize(i), u8(text.charCodeAt(i)));
}

export function alignDown(value: u32, unit: u32): u32 {
  return value & ~(unit - 1);
}

export function alignUp(value: u32, unit: u32): u32 {
  return alignDown(value + unit - 1, unit);
}
