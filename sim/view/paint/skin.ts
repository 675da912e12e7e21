// A part drawn from its mesh, with its film as a colour map.
import {
  BufferGeometry,
  Color,
  DataTexture,
  DoubleSide,
  Float32BufferAttribute,
  Mesh,
  type MeshPhongMaterial,
  SRGBColorSpace,
  type Vector2,
} from "three";
import type { Surface } from "../../../src/model/scene.ts";
import { surfaceMaterial } from "../finishes.ts";

const BARE = "#b4bcc5";
const MASKED = "#737881";
/** The colour map has two rows, and a vertex's uv is its level along one of them. */
const ROW = { painted: 0.25, masked: 0.75 };

export class Skin extends Mesh<BufferGeometry, MeshPhongMaterial> {
  readonly surface: Surface;
  private levels: Uint8Array | undefined;

  constructor(surface: Surface) {
    const geometry = new BufferGeometry().setIndex(surface.triangles);
    geometry.setAttribute("position", new Float32BufferAttribute(surface.positions, 3));
    geometry.setAttribute("normal", new Float32BufferAttribute(surface.normals, 3));
    geometry.setAttribute("uv", new Float32BufferAttribute((2 * surface.positions.length) / 3, 2));
    const look = { vertexColors: false, side: DoubleSide, map: colourMap(surface) };
    super(geometry, Object.assign(surfaceMaterial(0.02, 40, 0), look));
    this.surface = surface;
    this.castShadow = true;
    this.colour();
  }

  /** Undefined for a bare part. */
  show(levels: Uint8Array | undefined): void {
    if (levels === this.levels) return;
    this.levels = levels;
    this.colour();
  }

  /** The film in metres where a ray hit, or undefined if the surface is masked there. */
  filmAt({ x, y }: Vector2): number | undefined {
    const { colours, step } = this.surface;
    return y > 0.5 ? undefined : Math.max(0, x * colours.length - 0.5) * step;
  }

  private colour(): void {
    const { spots, weights, colours } = this.surface;
    const { levels } = this;
    const { uv } = this.geometry.attributes;
    const each = spots.length / uv.count;
    for (let vertex = 0; vertex < uv.count; vertex++) {
      let level = 0;
      for (let k = each * vertex; levels && k < each * (vertex + 1); k++) level += weights[k] * levels[spots[k]];
      uv.setXY(vertex, (level + 0.5) / colours.length, weights[each * vertex] > 0 ? ROW.painted : ROW.masked);
    }
    uv.needsUpdate = true;
  }
}

/** Looked up for each pixel, so that the edge of the tolerance is sharp however coarse the mesh is. */
function colourMap({ colours }: Surface): DataTexture {
  const bytes = (colour: string): number[] => [16, 8, 0].map((shift) => (new Color(colour).getHex() >> shift) & 255);
  const texels = [...colours.with(0, bytes(BARE)), ...colours.map(() => bytes(MASKED))];
  const map = new DataTexture(Uint8Array.from(texels.flatMap((rgb) => [...rgb, 255])), colours.length, 2);
  return Object.assign(map, { colorSpace: SRGBColorSpace, needsUpdate: true });
}
