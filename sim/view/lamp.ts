// Something that gives its own light: a machine's status lamp, or a sensor's beam.
import { type BufferGeometry, Mesh, MeshBasicMaterial } from "three";

export class Lamp extends Mesh<BufferGeometry, MeshBasicMaterial> {
  private readonly colours: [off: string, on: string];

  constructor(geometry: BufferGeometry, off: string, on: string) {
    super(geometry, new MeshBasicMaterial({ color: off }));
    this.colours = [off, on];
  }

  light(on: boolean): void {
    this.material.color.set(this.colours[Number(on)]);
  }
}
