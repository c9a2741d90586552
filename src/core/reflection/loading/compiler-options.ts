/** How TypeScript is compiled, when it is loaded and when it is built. tsconfig.json has no say in it. */
export const COMPILER_OPTIONS = {
  format: 'esm',
  target: 'node20.19',
  keepNames: true,
  sourcesContent: false,
  logLevel: 'silent',
  tsconfigRaw: '{"compilerOptions":{"useDefineForClassFields":true}}',
} as const;
