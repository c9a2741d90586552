import { didYouMean, type MillraceError, type SourceLocation } from '../../../base/errors/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import { controllerAddressOf, controllerObjectNameOf, type ControllerAddress } from '../../../web/routing/index.ts';
import { controllerCatalog, REST_ENTRY } from '../../../web/mvc/index.ts';
import { checkError } from './errors.ts';
import type { AbsentClass } from './porting/absent-classes.ts';
import type { Project } from './project.ts';

export interface KnownController extends ControllerAddress {
  readonly actionNames: readonly string[];
  /** Whether it may have further actions, from a class that cannot be read. */
  readonly isOpen: boolean;
  /** Its source, and that of its ancestors. */
  readonly files: readonly string[];
}

/** The actions that a PHP controller gets from Flow's base classes. */
const INHERITED_ACTIONS = new Map([
  ['ActionController', []],
  ['RestController', ['index']],
  ['AbstractWidgetController', []],
  ['AbstractAuthenticationController', ['login', 'authenticate', 'logout']],
]);

/** The controllers that are loaded, and those that are still PHP or don't load. */
export class Controllers {
  readonly all: readonly KnownController[];
  readonly #byName: ReadonlyMap<string, KnownController>;

  constructor(private readonly project: Project) {
    const { kernel, porting } = project;
    const loaded = controllerCatalog(kernel).all.map(
      ({ packageKey, subpackageKey, controllerName, ...controller }) => ({
        packageKey,
        subpackageKey,
        controllerName,
        actionNames: [
          ...Array.from(controller.actions.values(), ({ actionName }) => actionName),
          // There, `index` stands for the action that the request's method chooses.
          ...(controller.isRest ? [REST_ENTRY] : []),
        ],
        isOpen: false,
        files: reflection(kernel)
          .ancestryOf(controller.type)
          .map(({ file }) => file),
      }),
    );
    this.all = [...loaded, ...porting.absentClasses.flatMap((absent) => this.#describe(absent) ?? [])];
    this.#byName = new Map(this.all.map((known) => [controllerObjectNameOf(known).toLowerCase(), known]));
  }

  find(address: ControllerAddress): KnownController | undefined {
    return this.#byName.get(controllerObjectNameOf(address).toLowerCase());
  }

  /** Why nothing is at this address, if that is certain. Without an action, only the controller is looked for. */
  whyMissing(address: ControllerAddress, action: string | undefined, place: SourceLocation): MillraceError | undefined {
    const controller = this.find(address);
    if (controller === undefined) {
      if (this.project.porting.excusesPackage(address.packageKey, place)) return undefined;
      const hint = didYouMean(controllerObjectNameOf(address), this.all.map(controllerObjectNameOf));
      return checkError('CHECK_ACTION_MISSING', `There is no controller ${controllerObjectNameOf(address)}.`, {
        ...place,
        hint,
      });
    }
    const { isOpen, actionNames } = controller;
    if (action === undefined || isOpen || actionNames.some((name) => name.toLowerCase() === action.toLowerCase()))
      return;
    const hint = didYouMean(action, actionNames) ?? `Its actions are: ${actionNames.join(', ') || 'none'}.`;
    return checkError('CHECK_ACTION_MISSING', `${controllerObjectNameOf(controller)} has no action "${action}".`, {
      ...place,
      hint,
    });
  }

  #describe(absent: AbsentClass): KnownController | undefined {
    const { objectName, owner, isAbstract } = absent;
    const address = controllerAddressOf(objectName, owner.key, owner.namespace);
    if (address === undefined || isAbstract) return undefined;
    const lineage = this.#lineageOf(absent);
    const inherited = INHERITED_ACTIONS.get(lineage.at(-1)!.parent ?? '');
    return {
      ...address,
      actionNames: [...new Set([...lineage.flatMap(({ actionNames }) => actionNames), ...(inherited ?? [])])],
      isOpen: inherited === undefined || lineage.some(({ usesTraits }) => usesTraits),
      files: lineage.map(({ file }) => file),
    };
  }

  /** As far as each parent's short name fits one class alone. */
  #lineageOf(absent: AbsentClass): AbsentClass[] {
    const lineage = new Set([absent]);
    for (const { parent } of lineage) {
      const parents = this.project.porting.absentClasses.filter(({ objectName }) => objectName.endsWith(`\\${parent}`));
      if (parents.length === 1) lineage.add(parents[0]!);
    }
    return [...lineage];
  }
}
