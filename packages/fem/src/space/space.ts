import { Argument, InputError, range, suggestName } from "@kantor/base";
import { refine, type Mesh } from "@kantor/mesh";
import { nodesOf, notNodal } from "../dofs/nodes.ts";
import { facetFunctions } from "../dofs/traces.ts";
import { dofsOfRows } from "../dofs/vectors.ts";
import { facetsPerCell } from "../quadrature/mapped-rule.ts";
import type { Component, Field } from "./fields.ts";
import { copyCoefficients, FunctionTensor, ScalarFunction } from "./function.ts";
import { regionCells, sideFacets } from "./parts.ts";
import type { DiscreteFunction, DofSelection, Space } from "./types.ts";

/** A space as the list of its scalar components. */
export class ComponentSpace implements Space {
  readonly mesh: Mesh;
  readonly fields: readonly string[];
  readonly complex: boolean;
  readonly size: number;
  readonly components: readonly Component[];
  /** The first degree of freedom of each component, and last their number. */
  readonly offsets: readonly number[];
  private readonly list: readonly Field[];
  private readonly rebuild: (mesh: Mesh, parents: Int32Array) => Space;

  constructor(mesh: Mesh, fields: readonly Field[], complex: boolean, rebuild: ComponentSpace["rebuild"]) {
    this.mesh = mesh;
    this.list = fields;
    this.fields = fields.map(({ name }) => name);
    this.complex = complex;
    this.components = fields.flatMap(({ components }) => components);
    const offsets = [0];
    for (const { dofs } of this.components) offsets.push(offsets.at(-1)! + dofs.size);
    this.offsets = offsets;
    this.size = offsets.at(-1)!;
    this.rebuild = rebuild;
  }

  /** The shape of a field, by default of all together, and the numbers of its components. */
  locate(name?: string): { shape: readonly number[]; members: number[] } {
    const { list, components } = this;
    const field = name === undefined && list.length === 1 ? list[0] : list.find((own) => own.name === name);
    if (field) return { shape: field.shape, members: field.components.map((own) => components.indexOf(own)) };
    if (name === undefined) return { shape: [components.length], members: range(components.length) };
    throw new InputError(`The space has no field "${name}". ${suggestName(String(name), this.fields)}`, ["field"]);
  }

  /** Views of one component in a vector over the whole space: its real part, and any imaginary part. */
  partsOf(vector: Float64Array, component: number): Float64Array[] {
    const [from, to] = this.offsets.slice(component, component + 2);
    return (this.complex ? [0, this.size] : [0]).map((first) => vector.subarray(first + from, first + to));
  }

  dofs(selection: DofSelection = {}): Int32Array {
    const { mesh } = this;
    const given = new Argument(selection).allow(["field", "component", "cell", "region", "side"]);
    const { members } = this.locate(selection.field);
    const component = given.optional("component")?.whole(0, members.length - 1);
    const cell = given.optional("cell")?.whole(0, mesh.cellCount - 1);
    const region = selection.region === undefined ? undefined : regionCells(mesh, selection.region, ["region"]);
    const side = selection.side === undefined ? undefined : sideFacets(mesh, selection.side, ["side"]);
    const perCell = facetsPerCell(mesh);
    const chosen = (component === undefined ? members : [members[component]]).flatMap((c) => {
      const { dofs } = this.components[c];
      const onCell = (own: number): number[] => dofsOfRows(dofs, own, range(dofs.elements[own].basisSize));
      const onFacet = (code: number): number[] => {
        const own = Math.floor(code / perCell);
        return dofsOfRows(dofs, own, facetFunctions(dofs.elements[own], code % perCell));
      };
      const lists = [
        cell === undefined ? undefined : onCell(cell),
        region && Array.from(region, onCell).flat(),
        side && Array.from(side, onFacet).flat(),
      ];
      const [first = range(dofs.size), ...others] = lists.flatMap((list) => (list ? [new Set(list)] : []));
      return [...first].filter((dof) => others.every((set) => set.has(dof))).map((dof) => dof + this.offsets[c]);
    });
    return Int32Array.from(chosen).sort();
  }

  nodes(): Float64Array {
    const nodes = new Float64Array(this.size * this.mesh.dimension);
    this.components.forEach(({ dofs }, c) =>
      nodes.set(nodesOf(dofs) ?? notNodal(dofs), this.offsets[c] * this.mesh.dimension),
    );
    return nodes;
  }

  function(given?: ArrayLike<number>): DiscreteFunction {
    const { size, complex } = this;
    const coefficients =
      given === undefined ? new Float64Array(complex ? 2 * size : size) : copyCoefficients(given, size, complex);
    const scalars = this.components.map(({ dofs }, component) => {
      const vector = { parts: this.partsOf(coefficients, component), lifted: true };
      return new ScalarFunction(dofs, vector, { vector: coefficients, component });
    });
    const field = (name?: string): FunctionTensor => {
      const { shape, members } = this.locate(name);
      return new FunctionTensor(
        shape,
        members.map((c) => scalars[c]),
      );
    };
    return Object.freeze(Object.assign(field(), { space: this, coefficients, field }));
  }

  refine(cells?: ArrayLike<number>): Space {
    const { mesh, parents } = refine(this.mesh, cells);
    return this.rebuild(mesh, parents);
  }
}

export function checkSpace(given: unknown): ComponentSpace {
  if (given instanceof ComponentSpace) return given;
  throw new InputError("A space is needed here, such as space(mesh, lagrange({ degree: 2 })) gives.", ["space"]);
}
