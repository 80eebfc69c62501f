// A parameter of one of these types takes a typed array, or any part of one. It has no length, so a count goes with it.

// prettier-ignore
@unmanaged @final export class Span<T> {
  @inline @operator('[]') get(index: i32): T {
    return load<T>(changetype<usize>(this) + (usize(index) << alignof<T>()));
  }

  @inline @operator('[]=') set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + (usize(index) << alignof<T>()), value);
  }

  /** The entries from this one on. */
  @inline from(index: i32): Span<T> {
    return changetype<Span<T>>(changetype<usize>(this) + (usize(index) << alignof<T>()));
  }

  @inline clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, usize(count) << alignof<T>());
  }

  @inline copy(source: Span<T>, count: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), usize(count) << alignof<T>());
  }
}

export type Reals = Span<f64>;
export type Ints = Span<i32>;
export type Flags = Span<u8>;
export type Signs = Span<i8>;

/** Marks a parameter that is written. */
export type Out<T> = T;

export function spanOf<T>(array: StaticArray<T>): Span<T> {
  return changetype<Span<T>>(array);
}
