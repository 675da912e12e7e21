// The few materials that everything is made of. Colour rides on the vertices, so they all share one shader.
import { Color, type Material, MeshPhongMaterial } from "three";

export type Finish = "matt" | "paint" | "metal" | "glass";

export interface Look {
  finish: Finish;
  colour: string;
}

export const matt = (colour: string): Look => ({ finish: "matt", colour });
export const paint = (colour: string): Look => ({ finish: "paint", colour });
export const metal = (colour: string): Look => ({ finish: "metal", colour });

export const ALUMINIUM = metal("#d5dae0");
export const STEEL = metal("#8e97a1");
export const GRAPHITE = paint("#343a42");
export const RUBBER = matt("#1d2126");

/**
 * Reflects a workshop with a dark floor, a bright horizon and a lit ceiling. A formula stands in for an environment
 * map, which would cost a software renderer several times as much for each pixel.
 */
const REFLECTION = `
  vec3 toEye = normalize(vViewPosition);
  vec3 ray = (vec4(reflect(-toEye, normal), 0.0) * viewMatrix).xyz;
  float room = 0.3 + 0.55 * smoothstep(-0.65, 0.05, ray.z) + 0.4 * smoothstep(0.55, 0.9, ray.z);
  room *= 0.9 + 0.5 * ray.x * ray.y - 0.25 * ray.x;
  float grazing = 1.0 - saturate(dot(toEye, normal));
  outgoingLight += diffuseColor.rgb * 0.16 * (1.0 - grazing) + 0.018;
  outgoingLight = mix(outgoingLight, diffuseColor.rgb * room + reflectedLight.directSpecular, metallic);
  outgoingLight += specular * room * (0.15 + 2.0 * grazing * grazing * grazing) * (1.0 - metallic);
  #include <opaque_fragment>`;

export function surfaceMaterial(gloss: number, shininess: number, metallic: number): MeshPhongMaterial {
  const material = new MeshPhongMaterial({ vertexColors: true, specular: new Color(gloss, gloss, gloss), shininess });
  material.onBeforeCompile = (shader) => {
    shader.uniforms.metallic = { value: metallic };
    const body = shader.fragmentShader.replace("#include <opaque_fragment>", REFLECTION);
    shader.fragmentShader = `uniform float metallic;\n${body}`;
  };
  return material;
}

export const MATERIALS: Record<Finish, Material> = {
  matt: surfaceMaterial(0.008, 10, 0),
  paint: surfaceMaterial(0.05, 50, 0),
  metal: surfaceMaterial(0.12, 24, 0.6),
  glass: Object.assign(surfaceMaterial(0.1, 90, 0), { transparent: true, opacity: 0.2, depthWrite: false }),
};
