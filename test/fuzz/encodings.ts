// Nested data as the body of a request. Unlike the usual encoders, these write whatever they are given.

export class Upload {
  constructor(
    readonly filename: string,
    readonly mediaType: string,
    readonly content: string,
  ) {}
}

export type Field = readonly [name: string, value: string | Upload];

export const MEDIA_TYPES = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  multipart: 'multipart/form-data; boundary=boundary',
};

/** With PHP's names. It stops at so many fields or characters. */
export function fieldsOf(data: object, mostFields = Infinity, mostLength = Infinity): Field[] {
  const fields: Field[] = [];
  let length = 0;
  const add = (name: string, value: unknown): void => {
    if (typeof value !== 'object' || value === null || value instanceof Upload) {
      const content = value instanceof Upload ? value : String(value ?? '');
      length += name.length + (content instanceof Upload ? content.content : content).length + 2;
      return void fields.push([name, content]);
    }
    for (const key in value) {
      if (fields.length >= mostFields || length >= mostLength) return;
      add(name === '' ? key : `${name}[${key}]`, (value as Record<string, unknown>)[key]);
    }
  };
  add('', data);
  return fields;
}

/** Only what would end a name or value is escaped, so that a body holds as much as it can. */
export function formOf(fields: readonly Field[]): string {
  const escape = (text: string): string => text.replaceAll('&', '%26').replaceAll('=', '%3D');
  return fields
    .map(([name, value]) => `${escape(name)}=${escape(value instanceof Upload ? value.filename : value)}`)
    .join('&');
}

export function multipartOf(fields: readonly Field[]): string {
  const parts = fields.map(([name, value]) => {
    const head = `--boundary\r\nContent-Disposition: form-data; name="${name}"`;
    if (!(value instanceof Upload)) return `${head}\r\n\r\n${value}\r\n`;
    return `${head}; filename="${value.filename}"\r\nContent-Type: ${value.mediaType}\r\n\r\n${value.content}\r\n`;
  });
  return `${parts.join('')}--boundary--\r\n`;
}
