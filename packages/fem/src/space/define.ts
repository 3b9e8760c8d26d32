import { Argument } from "@kantor/base";
import type { ElementFamily } from "@kantor/element";
import type { Mesh } from "@kantor/mesh";
import { checkMesh } from "../coefficient/setting.ts";
import { basisFunction, type FormExpression } from "../form/tensor.ts";
import { readField } from "./fields.ts";
import { checkSpace, ComponentSpace } from "./space.ts";
import type { FieldDefinition, FieldOptions, Space, SpaceOptions } from "./types.ts";

/** `named` is false for a single field, whose options stand by themselves. */
function build(mesh: Mesh, fields: Readonly<Record<string, FieldDefinition>>, complex: boolean, named: boolean): Space {
  const definitions = Object.entries(fields);
  const list = definitions.map(([name, own]) => readField(mesh, name, new Argument(own, named ? [name] : []), complex));
  // The caller may go on to change the degrees.
  const kept = definitions.map(
    ([name, own]) => [name, { ...own, degrees: own.degrees && Array.from(own.degrees) }] as const,
  );
  return new ComponentSpace(mesh, list, complex, (finer, parents) => {
    const inherited = kept.map(([name, { degrees, ...rest }]) => [
      name,
      { ...rest, degrees: degrees && parents.map((parent) => degrees[parent]) },
    ]);
    return build(finer, Object.fromEntries(inherited), complex, named);
  });
}

/** The space of one field: `space(mesh, lagrange({ degree: 2 }), { fixed: { wall: 0 } })`. */
export function space(mesh: Mesh, element: ElementFamily, options?: FieldOptions & SpaceOptions): Space;
/** The space of several fields, by name: `space(mesh, { u: { element, components: 2 }, p: { element } })`. */
export function space(mesh: Mesh, fields: Readonly<Record<string, FieldDefinition>>, options?: SpaceOptions): Space;
export function space(mesh: Mesh, given: object, options: FieldOptions & SpaceOptions = {}): Space {
  checkMesh(mesh);
  const values = typeof given === "object" && given !== null ? Object.values(given) : [];
  const named = values.length > 0 && values.every((own) => typeof own === "object");
  const checked = new Argument(options).allow(named ? ["complex"] : ["components", "degrees", "fixed", "complex"]);
  const { complex = false, ...rest } = options;
  if (typeof complex !== "boolean") checked.at("complex").expected("true or false");
  const fields = named ? given : { u: { ...rest, element: given } };
  return build(mesh, fields as Record<string, FieldDefinition>, complex, named);
}

function argumentOf(kind: "test" | "trial", given: Space, field: string | undefined): FormExpression {
  const own = checkSpace(given);
  const { shape, members } = own.locate(field);
  return basisFunction(kind, shape, members[0], { dimension: own.mesh.dimension, [kind]: own });
}

/** The trial function of a space, or of one of its fields. Its degrees of freedom are the columns of a matrix. */
export const trial = (space: Space, field?: string): FormExpression => argumentOf("trial", space, field);

/** The test function of a space, or of one of its fields. Its degrees of freedom are the rows of a matrix. */
export const test = (space: Space, field?: string): FormExpression => argumentOf("test", space, field);
