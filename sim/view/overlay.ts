// Names and incident markers, as text over the canvas: sharp at any resolution, and never taken for markup.
import { type Camera, Vector3 } from "three";
import type { Label } from "./cell-model.ts";
import "./overlay.css";

export interface Marker {
  position: readonly number[];
  text: string;
  severity: "fault" | "warning";
}

interface Pin {
  element: HTMLElement;
  at: Vector3;
  size?: [width: number, height: number];
}

export class Overlay {
  readonly element = document.createElement("div");
  private readonly labels: Pin[];
  private markers: Pin[] = [];

  constructor(labels: readonly Label[]) {
    this.element.className = "view-overlay";
    this.labels = labels.map(({ text, at, kind }) => this.pin(`view-label ${kind}`, text, at));
  }

  showLabels(shown: boolean): void {
    this.element.classList.toggle("unlabelled", !shown);
  }

  mark(markers: readonly Marker[]): void {
    for (const { element } of this.markers) element.remove();
    this.markers = markers.map(({ position, text, severity }) =>
      this.pin(`view-marker ${severity}`, text, new Vector3().fromArray(position)),
    );
  }

  /** A name that would cover an earlier one, or a marker, is left out. */
  place(camera: Camera, width: number, height: number): void {
    const pins = [...this.markers, ...this.labels];
    for (const pin of pins) {
      const text = pin.element.firstElementChild as HTMLElement;
      pin.size ??= [text.offsetWidth, text.offsetHeight];
    }
    const taken: { x: number; y: number; w: number; h: number }[] = [];
    pins.forEach(({ element, at, size: [w, h] = [0, 0] }, i) => {
      const seen = at.clone().project(camera);
      const [x, y] = [Math.round(((1 + seen.x) * width) / 2), Math.round(((1 - seen.y) * height) / 2)];
      const covers = taken.some((box) => 2 * Math.abs(box.x - x) < box.w + w && 2 * Math.abs(box.y - y) < box.h + h);
      const isMarker = i < this.markers.length;
      const shown = Math.max(...seen.toArray().map(Math.abs)) < 1 && (isMarker || !covers);
      if (shown) taken.push({ x, y, w, h: isMarker ? 5 * h : h });
      element.classList.toggle("shown", shown);
      element.style.transform = `translate(${x}px, ${y}px)`;
    });
  }

  private pin(className: string, text: string, at: Vector3): Pin {
    const element = Object.assign(document.createElement("div"), { className });
    element.append(Object.assign(document.createElement("span"), { textContent: text }));
    this.element.append(element);
    return { element, at };
  }
}
