/** What a list answers where it has no id to give. */
export const NONE = -1;

/** A doubly linked list of dense ids, from oldest to newest. Every operation takes constant time. */
export class IndexList {
  /** The older neighbour of id i at 2i and the newer at 2i + 1, so that both share a cache line. */
  private readonly links: Int32Array;
  private oldestId = NONE;
  private newestId = NONE;

  /** A list made from another shares its memory, so an id may be in only one of them at a time. */
  constructor(idCountOrSibling: number | IndexList) {
    this.links =
      typeof idCountOrSibling === 'number'
        ? new Int32Array(2 * idCountOrSibling)
        : idCountOrSibling.links;
  }

  get isEmpty(): boolean {
    return this.oldestId === NONE;
  }

  get oldest(): number {
    return this.oldestId;
  }

  newerThan(id: number): number {
    return this.links[2 * id + 1];
  }

  /** Adds an id that is not in the list, as the newest. */
  push(id: number): void {
    const { links, newestId } = this;
    links[2 * id] = newestId;
    links[2 * id + 1] = NONE;
    if (newestId === NONE) this.oldestId = id;
    else links[2 * newestId + 1] = id;
    this.newestId = id;
  }

  /** Takes the oldest id. The list must not be empty. */
  shift(): number {
    const id = this.oldestId;
    this.remove(id);
    return id;
  }

  remove(id: number): void {
    const { links } = this;
    const older = links[2 * id];
    const newer = links[2 * id + 1];
    if (older === NONE) this.oldestId = newer;
    else links[2 * older + 1] = newer;
    if (newer === NONE) this.newestId = older;
    else links[2 * newer] = older;
  }

  /** Makes an id of the list its newest. */
  renew(id: number): void {
    this.remove(id);
    this.push(id);
  }
}
