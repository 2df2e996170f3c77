export const BACKSPACE: u8 = 0x08;
export const TAB: u8 = 0x09;
export const NEWLINE: u8 = 0x0a;
export const RETURN: u8 = 0x0d;
export const SPACE: u8 = 0x20;
const UNDERSCORE: u8 = 0x5f;
const DELETE: u8 = 0x7f;

const CASE_BIT: u8 = 0x20;
const CONTROL_BIT: u8 = 0x40;

export function isControl(byte: u8): bool {
  return byte < SPACE || byte === DELETE;
}

/** Returns the letter that names a control character, such as the C of ^C. */
export function controlName(byte: u8): u8 {
  return byte ^ CONTROL_BIT;
}

function isLetter(byte: u8): bool {
  return (byte | CASE_BIT) >= 0x61 && (byte | CASE_BIT) <= 0x7a;
}

/** The first byte of any UTF-8 sequence counts as a letter. */
export function isInWord(byte: u8): bool {
  return isLetter(byte) || (byte >= 0x30 && byte <= 0x39) || byte === UNDERSCORE || byte >= 0xc0;
}

export function toLower(byte: u8): u8 {
  return isLetter(byte) ? byte | CASE_BIT : byte;
}

export function toUpper(byte: u8): u8 {
  return isLetter(byte) ? byte & ~CASE_BIT : byte;
}
