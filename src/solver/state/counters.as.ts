// AssemblyScript, compiled to WebAssembly SIMD by the build. These are the loops of `selection.ts` that touch every
// vertex. A set of vertices is a row of bits, and is read 128 vertices at a time.
//
// A tally holds a count for each vertex, bit-sliced: its plane p is the set of vertices whose count has bit p set. So
// adding a row of the adjacency matrix to 128 counts takes two operations a plane.

let k: i32 = 1;
/** Bytes in a set: a multiple of 16. */
let row: usize = 0;
let adjacency: usize = 0;
/** For each vertex, the address of the set that it conflicts with, or 0 if it has no conflicts. */
let conflicts: usize = 0;
/** The vertices that are not members. */
let outside: usize = 0;
let members: usize = 0;
/** The members with exactly k − 1 neighbours among the members. Not kept for k = 1, where that is all of them. */
let saturated: usize = 0;
/** Tally of each vertex's neighbours among the members. */
let neighbours: usize = 0;
/** Tally of the neighbours that bar each vertex, being saturated or in conflict with it. Not kept for k = 1. */
let blockers: usize = 0;
/** What `markNear` found last. */
let marked: usize = 0;

export function configure(
  newK: i32,
  rowBytes: usize,
  adjacencyAt: usize,
  conflictsAt: usize,
  stateAt: usize,
  planes: usize,
): void {
  k = newK;
  row = rowBytes;
  adjacency = adjacencyAt;
  conflicts = conflictsAt;
  outside = stateAt;
  members = outside + row;
  saturated = members + row;
  neighbours = saturated + row;
  blockers = neighbours + planes * row;
  marked = blockers + planes * row;
}

/** The bytes of a tally that can be other than zero, since no count exceeds the number of members. */
function usedBytes(size: i32): usize {
  return <usize>(32 - clz(size)) * row;
}

function has(set: usize, vertex: i32): i32 {
  return (load<i32>(set + ((vertex >>> 5) << 2)) >>> vertex) & 1;
}

function flip(set: usize, vertex: i32): void {
  const at = set + ((vertex >>> 5) << 2);
  store<i32>(at, load<i32>(at) ^ (1 << vertex));
}

function countOf(tally: usize, used: usize, vertex: i32): i32 {
  let count = 0;
  for (let plane = used; plane > 0; plane -= row) count = 2 * count + has(tally + plane - row, vertex);
  return count;
}

/** Adds one to the count of each vertex of the set `source` (`sign` 0), or takes one away (`sign` −1). */
function update(tally: usize, used: usize, source: usize, sign: i32): void {
  const step = row;
  const signs = i32x4.splat(sign);
  for (let block: usize = 0; block < step; block += 16) {
    let carry = v128.load(source + block);
    for (let at = tally + block, end = tally + used; at < end; at += step) {
      const plane = v128.load(at);
      v128.store(at, v128.xor(plane, carry));
      carry = v128.and(carry, v128.xor(plane, signs));
    }
  }
}

/** Which of the 128 vertices at byte `block` have a count below `limit`. */
function below(tally: usize, used: usize, block: usize, limit: i32): v128 {
  const step = row;
  let less = i32x4.splat(0);
  let at = tally + block;
  const end = tally + used;
  for (; limit !== 0; limit >>>= 1, at += step) {
    if (at >= end) return i32x4.splat(-1);
    less = limit & 1 ? v128.or(less, v128.not(v128.load(at))) : v128.andnot(less, v128.load(at));
  }
  for (; at < end; at += step) less = v128.andnot(less, v128.load(at));
  return less;
}

/** Writes the vertices of `bits`, the 128 at byte `block`, from `out` on. Returns where they end. */
function emit(bits: v128, block: usize, out: usize): usize {
  const first = <i32>block * 8;
  for (let low = i64x2.extract_lane(bits, 0); low !== 0; low &= low - 1, out += 4) {
    store<i32>(out, first + <i32>ctz(low));
  }
  for (let high = i64x2.extract_lane(bits, 1); high !== 0; high &= high - 1, out += 4) {
    store<i32>(out, first + 64 + <i32>ctz(high));
  }
  return out;
}

function updateConflicts(member: i32, used: usize, sign: i32): void {
  const rivals = <usize>load<i32>(conflicts + (member << 2));
  if (rivals !== 0) update(blockers, used, rivals, sign);
}

/** A saturated member bars all its neighbours. Those in conflict with it are among them, and must not count twice. */
function flipSaturated(member: i32, used: usize): void {
  const sign = -has(saturated, member);
  update(blockers, used, adjacency + <usize>member * row, sign);
  updateConflicts(member, used, ~sign);
  flip(saturated, member);
}

/** Adds a vertex that fits, or removes a member. `size` counts the members with `vertex` among them. */
export function toggle(vertex: i32, size: i32): void {
  const used = usedBytes(size);
  const leaving = has(members, vertex);
  const source = adjacency + <usize>vertex * row;
  update(neighbours, used, source, -leaving);
  flip(members, vertex);
  flip(outside, vertex);
  if (k === 1) return;
  updateConflicts(vertex, used, -leaving);
  const degree = countOf(neighbours, used, vertex);
  if (degree === k - 1) flipSaturated(vertex, used);
  for (let at: usize = 0, left = degree; left > 0; at += 8) {
    for (let bits = load<i64>(source + at) & load<i64>(members + at); bits !== 0; bits &= bits - 1, left--) {
      const member = <i32>at * 8 + <i32>ctz(bits);
      if (leaving ? has(saturated, member) : countOf(neighbours, used, member) === k - 1) flipSaturated(member, used);
    }
  }
}

export function countNeighbours(vertex: i32, size: i32): i32 {
  return countOf(neighbours, usedBytes(size), vertex);
}

/** Whether `vertex` is outside, with fewer than k neighbours among the members and none that bars it. */
export function isOpen(vertex: i32, size: i32): bool {
  const used = usedBytes(size);
  if (!has(outside, vertex) || countOf(neighbours, used, vertex) >= k) return false;
  return k === 1 || countOf(blockers, used, vertex) === 0;
}

/** The vertices outside that have at most `slack` neighbours too many, and at most `slack` that bar them. */
function near(used: usize, block: usize, slack: i32): v128 {
  const bits = v128.and(v128.load(outside + block), below(neighbours, used, block, k + slack));
  return k === 1 ? bits : v128.and(bits, below(blockers, used, block, 1 + slack));
}

export function listNear(slack: i32, skipMarked: bool, size: i32, out: usize): i32 {
  const used = usedBytes(size);
  let end = out;
  for (let block: usize = 0; block < row; block += 16) {
    let bits = near(used, block, slack);
    if (skipMarked) bits = v128.andnot(bits, v128.load(marked + block));
    if (v128.any_true(bits)) end = emit(bits, block, end);
  }
  return <i32>((end - out) >>> 2);
}

export function markNear(slack: i32, size: i32): void {
  for (let block: usize = 0; block < row; block += 16) v128.store(marked + block, near(usedBytes(size), block, slack));
}

/** Lists the neighbours of `vertex` among the members. */
export function listNeighbours(vertex: i32, out: usize): i32 {
  const source = adjacency + <usize>vertex * row;
  let end = out;
  for (let block: usize = 0; block < row; block += 16) {
    const bits = v128.and(v128.load(source + block), v128.load(members + block));
    if (v128.any_true(bits)) end = emit(bits, block, end);
  }
  return <i32>((end - out) >>> 2);
}
