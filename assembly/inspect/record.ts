// How the kernel passes structured data to the host. It emits records and lists field by field, and
// the host builds plain objects from them. A key must be a string literal, and is ignored inside a
// list.
import * as host from "../host";

function address(text: string): usize {
  return changetype<usize>(text);
}

export function beginRecord(key: string = ""): void {
  host.beginValue(address(key), false);
}

export function beginList(key: string = ""): void {
  host.beginValue(address(key), true);
}

export function end(): void {
  host.endValue();
}

export function putNumber<T>(key: string, value: T): void {
  host.putNumber(address(key), value as f64);
}

export function putFlag(key: string, isSet: bool): void {
  host.putFlag(address(key), isSet);
}

export function putText(key: string, text: string): void {
  host.putText(address(key), address(text));
}

export function putTexts(key: string, texts: string[]): void {
  beginList(key);
  for (let i = 0; i < texts.length; i++) putText("", texts[i]);
  end();
}
