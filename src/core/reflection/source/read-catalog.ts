import type { ClassFact } from '../facts.ts';
import type { ClassCatalog, ModuleExports } from '../loading/class-catalog.ts';
import type { ClassFile } from '../loading/class-files.ts';
import { Linker } from './linker.ts';
import { ModuleGraph } from './module-graph.ts';
import { entryOf } from './module-summary.ts';

export interface SourceReading {
  readonly catalog: ClassCatalog;
  readonly graph: ModuleGraph;
}

/** Reads the facts of these files. Only those that have changed since `cacheFile` was written are parsed. */
export function readCatalog(classFiles: readonly ClassFile[], cacheFile?: string): SourceReading {
  const graph = new ModuleGraph(classFiles, cacheFile);
  const linker = new Linker(graph);
  const facts = new Map<string, ClassFact>();
  const modules: ModuleExports[] = [];

  for (const { file, typesFile, owner } of classFiles) {
    const { declarations, exports } = graph.summaryOf(typesFile);
    const classes: Record<string, string> = {};
    for (const [name, body] of Object.entries(declarations)) {
      if (body.kind === 'alias') continue;
      const objectName = graph.objectNameOf(typesFile, name);
      facts.set(objectName, {
        ...linker.linkClass(body, typesFile),
        objectName,
        packageKey: owner.key,
        file: typesFile,
      });
      const exported = Object.entries(exports).find(([, binding]) => !binding.from && binding.name === name);
      if (body.kind === 'class' && exported) classes[objectName] = exported[0];
    }
    if (Object.keys(classes).length > 0) modules.push({ file, classes });
  }

  // Interfaces from outside `Classes/` may be data shapes. Linking one can mention more, which this loop then meets.
  for (const [objectName, { file, name }] of linker.mentioned) {
    const body = entryOf(graph.summaryOf(file).declarations, name);
    if (facts.has(objectName) || body?.kind !== 'interface') continue;
    facts.set(objectName, { ...linker.linkClass({ ...body, methods: [] }, file), objectName, packageKey: '', file });
  }

  graph.saveCache();
  const { unresolvedImports } = graph;
  return { catalog: { facts: [...facts.values()], modules: inLoadOrder(modules, facts), unresolvedImports }, graph };
}

/**
 * Subclasses first. When a base class imports its own subclass, only an import that enters the cycle at the
 * subclass evaluates the base class in time.
 */
function inLoadOrder(modules: readonly ModuleExports[], facts: ReadonlyMap<string, ClassFact>): ModuleExports[] {
  const depthOf = (objectName: string): number => {
    const ancestry = new Set<ClassFact>();
    let fact = facts.get(objectName);
    for (; fact && !ancestry.has(fact); fact = facts.get(fact.extends?.name ?? '')) ancestry.add(fact);
    return ancestry.size;
  };
  return modules
    .map((module) => ({ module, depth: Math.max(...Object.keys(module.classes).map(depthOf)) }))
    .sort((a, b) => b.depth - a.depth)
    .map(({ module }) => module);
}
