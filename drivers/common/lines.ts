// Cuts a stream of bytes into lines of text, however it arrives.

/** No reply is this long. A stream with no line ends must not fill the memory. */
const LONGEST = 512;
const LF = 0x0a;

export class LineReader {
  private line = "";

  /** The lines that these bytes complete, without their endings. Blank and overlong ones are left out. */
  push(bytes: Uint8Array): string[] {
    const lines: string[] = [];
    for (const byte of bytes) {
      if (byte === LF) {
        const line = this.line.replace(/\r+$/, "");
        if (line !== "" && this.line.length <= LONGEST) lines.push(line);
        this.line = "";
      } else if (this.line.length <= LONGEST) this.line += String.fromCharCode(byte);
    }
    return lines;
  }

  discard(): void {
    this.line = "";
  }
}

export const encodeLine = (text: string): Uint8Array => new TextEncoder().encode(`${text}\n`);

/** Never an exponent, which G-code and the AR4 would both read as another word, and never "-0". */
export function decimal(value: number, places: number): string {
  if (!(Math.abs(value) < 1e9)) throw new RangeError(`${value} cannot be sent to a device.`);
  return String(Number(value.toFixed(places)));
}
