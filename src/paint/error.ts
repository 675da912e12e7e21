// Input that cannot be painted. The message names the cause; whoever read the file adds its name.

export class PaintError extends Error {}
