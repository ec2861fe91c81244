/** Calls the functions of a module by name, wherever that module runs. */
export type Remote<Module extends Record<keyof Module, (...given: never[]) => unknown>> = <
  Name extends keyof Module & string,
>(
  name: Name,
  ...given: Parameters<Module[Name]>
) => Promise<Awaited<ReturnType<Module[Name]>>>;

export function inPlace<Module extends Record<keyof Module, (...given: never[]) => unknown>>(
  module: Module,
): Remote<Module> {
  return async (name, ...given) => Reflect.apply(module[name], undefined, given);
}
