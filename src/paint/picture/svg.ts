// The few SVG elements and colours that a film's picture is made of.
import type { Colour } from "../film/colour.ts";

export const INK = "#1c2330";
export const MUTED = "#667085";

export const rgb = (colour: Colour): string => `rgb(${colour.map(Math.round)})`;

/** A file's name may hold anything, and XML allows no control characters. */
const escaped = (words: string): string =>
  words.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export interface TextStyle {
  size?: number;
  bold?: boolean;
  fill?: string;
  anchor?: "start" | "middle" | "end";
}

export function text(x: number, y: number, words: string, style: TextStyle = {}): string {
  const { size = 14, bold = false, fill = bold ? INK : MUTED, anchor = "start" } = style;
  const font = `font-size="${size}" font-weight="${bold ? 600 : 400}"`;
  return `<text x="${x}" y="${y}" ${font} fill="${fill}" text-anchor="${anchor}">${escaped(words)}</text>`;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const placed = ({ x, y, width, height }: Box): string => `x="${x}" y="${y}" width="${width}" height="${height}"`;

export const rect = (box: Box, fill: string, radius = 0): string =>
  `<rect ${placed(box)} rx="${radius}" fill="${fill}"/>`;
