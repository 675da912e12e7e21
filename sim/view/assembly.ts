// Gathers the pieces of one rigid thing, and merges them into a mesh for each finish, so that it is cheap to draw.
import { BufferAttribute, type BufferGeometry, Color, Group, Matrix4, Mesh, Quaternion, Vector3 } from "three";
import { mergeGeometries, mergeVertices } from "three/addons/utils/BufferGeometryUtils.js";
import { IDENTITY, type Pose, type Solid, toMatrix, type Vec3 } from "../../src/model/geometry.ts";
import { type Finish, type Look, MATERIALS } from "./finishes.ts";
import { block, drum, type Profile, solidGeometry, turned } from "./shapes.ts";

const Z = new Vector3(0, 0, 1);

export class Assembly {
  private readonly pieces = new Map<Finish, BufferGeometry[]>();
  private frame = new Matrix4();

  /** The pieces that follow are given in this frame. */
  within(pose: Pose = IDENTITY): this {
    this.frame = toMatrix(pose);
    return this;
  }

  add(geometry: BufferGeometry, { finish, colour }: Look): this {
    geometry.deleteAttribute("uv");
    const piece = (geometry.index ? geometry : mergeVertices(geometry, 1e-5)).applyMatrix4(this.frame);
    const rgb = new Color(colour).toArray();
    const colours = new Float32Array(piece.attributes.position.count * 3).map((_, i) => rgb[i % 3]);
    piece.setAttribute("color", new BufferAttribute(colours, 3));
    this.pieces.set(finish, [...(this.pieces.get(finish) ?? []), piece]);
    return this;
  }

  box(size: Vec3, centre: Vec3, look: Look, edge?: number): this {
    return this.add(block(size, edge).translate(...centre), look);
  }

  /** Turns the profile that `outline` gives for the distance between two points, about the line between them. */
  turn(from: Vec3, to: Vec3, outline: (length: number) => Profile, look: Look): this {
    const axis = new Vector3(...to).sub(new Vector3(...from));
    const geometry = turned(outline(axis.length()));
    geometry.applyQuaternion(new Quaternion().setFromUnitVectors(Z, axis.normalize()));
    return this.add(geometry.translate(...from), look);
  }

  rod(from: Vec3, to: Vec3, radius: number, look: Look): this {
    return this.turn(from, to, (length) => drum(radius, length), look);
  }

  /** Each takes `look`, except where its own hints say otherwise. */
  solids(solids: readonly Solid[], look: Look): this {
    for (const solid of solids) {
      const finish = solid.clear ? "glass" : solid.teeth ? "metal" : look.finish;
      this.add(solidGeometry(solid).applyMatrix4(toMatrix(solid.pose)), {
        finish,
        colour: solid.colour ?? look.colour,
      });
    }
    return this;
  }

  build(): Group {
    const group = new Group();
    for (const [finish, pieces] of this.pieces) {
      const mesh = new Mesh(mergeGeometries(pieces), MATERIALS[finish]);
      mesh.castShadow = finish !== "glass";
      mesh.receiveShadow = true;
      group.add(mesh);
    }
    return group;
  }
}
