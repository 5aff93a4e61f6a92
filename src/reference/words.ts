/** Words that are written in their own way. The dashboard shares this file, so it imports nothing. */
const SPELLINGS = new Map(
  ['QoE', 'RAM', 'LRU', 'TB', 'URL', 'Mbit', 'Gbit', 'Zipf'].map((word) => [
    word.toLowerCase(),
    word,
  ]),
).set('startup', 'start-up');

/** A metric or a parameter inside a sentence: `edge.cacheSize` is "edge cache size". */
export function asWords(name: string): string {
  const words = name.replace(/\.name$/, '').match(/QoE|[A-Z]{2,}(?![a-z])|[A-Z]?[a-z\d]+|[A-Z]/g);
  return (words ?? [name])
    .map((word) => SPELLINGS.get(word.toLowerCase()) ?? word.toLowerCase())
    .join(' ');
}

/** The same as a label: `byteHitRatio` is "Byte hit ratio". */
export function inWords(name: string): string {
  return asWords(name).replace(/^[a-z]/, (first) => first.toUpperCase());
}
