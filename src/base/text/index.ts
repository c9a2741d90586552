export { lowerAscii, upperAscii } from './ascii-case.ts';
export { decodeBase64, encodeBase64 } from './base64.ts';
export { parseByteSize } from './byte-size.ts';
export { countCodePoints } from './code-points.ts';
export { decodeEntities, encodeEntities, isEntityName } from './html-entities.ts';
export { escapeHtml } from './html.ts';
export { intlLocalesFor, normalizeLocale, requireLocale } from './locale.ts';
export { decodeText } from './text-decoding.ts';
export { encodeUrlPart } from './url-encoding.ts';
