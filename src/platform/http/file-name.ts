/** Only plain characters of the user's name go into a header. */
export function fileName({ name }: { name: string }, extension: string): string {
  return `${name.match(/\w+/g)?.join('-').slice(0, 80) ?? 'results'}.${extension}`;
}
