/** How TypeScript is compiled, when it is loaded and when it is built. No tsconfig.json is read. */
export const COMPILER_OPTIONS = {
  format: 'esm',
  target: 'node20.19',
  keepNames: true,
  sourcesContent: false,
  logLevel: 'silent',
  tsconfigRaw: '{"compilerOptions":{"useDefineForClassFields":true}}',
} as const;
