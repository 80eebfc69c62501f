import { Workspace } from '../engine/workspace';

const SHARED_BYTES = 2 ** 28;

let shared: Workspace | undefined;
let present: Tenant | undefined;

/**
 * The owner of data that lasts as long as it does. A large one has a workspace of its own. A search makes thousands of
 * small ones, and a workspace for each would cost more than copying them in and out of one.
 */
export class Tenant {
  private readonly space: Workspace;
  private saved?: Uint8Array;

  constructor(
    readonly isShared: boolean,
    maxBytes: number,
  ) {
    this.space = isShared ? (shared ??= new Workspace(SHARED_BYTES)) : new Workspace(maxBytes);
  }

  /** The workspace, with this one's data in place. */
  enter(): Workspace {
    const { space, saved } = this;
    if (!this.isShared || present === this) return space;
    if (present) present.saved = space.bytesAt(0, space.topOfMemory()).slice();
    space.freeFrom(saved?.length ?? 0);
    if (saved) space.bytesAt(0, saved.length).set(saved);
    this.saved = undefined;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    present = this;
    return space;
  }
}
