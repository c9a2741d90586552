import type { ClassFact, FieldFact, NamedType, PropertyFact, TypeFact } from './facts.ts';
import { mapTypesOf } from './types.ts';

export type ClassBody = Omit<ClassFact, 'objectName' | 'packageKey' | 'file'>;

/** A copy of the class in which `replace` has been applied to every type that it mentions. */
export function mapClassTypes<Body extends ClassBody>(body: Body, replace: (type: TypeFact) => TypeFact): Body {
  const replaceSupertype = (type: NamedType): NamedType[] => [replace(type)].filter((next) => next.kind === 'named');
  return {
    ...body,
    typeDefaults: body.typeDefaults && mapDefaults(body.typeDefaults, replace),
    extends: body.extends && replaceSupertype(body.extends)[0],
    implements: body.implements.flatMap(replaceSupertype),
    constructorParameters: body.constructorParameters && mapTypesOf(body.constructorParameters, replace),
    fields: mapTypesOf(body.fields, replace),
    methods: body.methods.map((method) => ({
      ...method,
      parameters: mapTypesOf(method.parameters, replace),
      returnType: replace(method.returnType),
    })),
  };
}

function mapDefaults(
  defaults: Readonly<Record<string, TypeFact>>,
  replace: (type: TypeFact) => TypeFact,
): Record<string, TypeFact> {
  return Object.fromEntries(Object.entries(defaults).map(([name, type]) => [name, replace(type)]));
}

/** One member for each name. A later one replaces an earlier one and keeps its place. */
export function mergeByName<Member extends { readonly name: string }>(members: readonly Member[]): Member[] {
  return [...new Map(members.map((member) => [member.name, member])).values()];
}

export function publicDataOf(fields: readonly FieldFact[]): PropertyFact[] {
  return fields
    .filter((field) => field.visibility === 'public' && !(field.kind === 'accessor' && field.readonly))
    .map(({ name, type, optional }) => ({ name, type, optional }));
}
