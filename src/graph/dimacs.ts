import { type ErrorCode, InputError } from "../core/errors.js";
import { counted, grouped } from "../core/text.js";
import { addEdge, createGraph, type Graph, hasEdge } from "./graph.js";

/** The bit matrix of this many vertices takes 313 MB. */
export const MAX_ORDER = 50_000;

const [TAB, NEWLINE, RETURN, SPACE, ZERO, NINE, LETTER_E] = Buffer.from("\t\n\r 09e");
/** Such as "3", "-.25" and "2.5e-1", but not "0x10" or "Infinity". */
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** The word after "p": "edge", "edges", "col" or "clq". */
const FORMAT = /^(edges?|col|clq)$/;
/** Such as "200", but not "-2" or "2.5". */
const WHOLE_NUMBER = /^\d+$/;
/** No line has more than four fields, so a fifth is enough to show that there are too many. */
const MOST_FIELDS = 5;
/** A message quotes only this many characters of a field, which in a file of another kind can be very long. */
const MOST_QUOTED = 20;
/** In a smaller graph, half of the vertices often share no edge. */
const LEAST_TO_SEEM_HALVED = 20;
const HEADER_FIX = 'A DIMACS graph has one line "p edge VERTICES EDGES", then a line "e U V" for each edge.';

/** Builds a graph from the lines of a DIMACS text, which may arrive in pieces. */
export class DimacsText {
  /** Distinct edges so far. */
  edges = 0;
  graph: Graph | undefined;
  private declaredEdges = 0;
  private edgeLines = 0;
  private lineNumber = 0;
  private hasCoordinates = false;
  private readonly weighed = new Set<number>();
  private unfinished: Buffer[] = [];

  constructor(private readonly source: string) {}

  write(chunk: Buffer): void {
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      const bytes = Buffer.concat([...this.unfinished, chunk.subarray(0, end)]);
      this.unfinished = [];
      for (let at = 0; at < bytes.length; ) {
        this.lineNumber++;
        at = this.readPlainEdge(bytes, at) || this.readLine(bytes, at);
      }
    }
    this.unfinished.push(chunk.subarray(end));
  }

  /** Reads the last line, which need not end in a line break. */
  flush(): Graph {
    this.write(Buffer.of(NEWLINE));
    if (!this.graph)
      throw new InputError(`${this.source} has no "p" line, so it is no DIMACS graph.`, HEADER_FIX, "unreadable-file");
    return this.graph;
  }

  end(): Graph {
    const graph = this.flush();
    // A file may list each edge once or in both directions, and count it once or twice whichever it does.
    if (this.declaredEdges === this.edgeLines || this.declaredEdges === this.edges) return graph;
    if (this.declaredEdges === 2 * this.edges && !seemsHalved(graph)) return graph;
    throw new InputError(
      `${this.source} declares ${counted(this.declaredEdges, "edge")} but lists ${grouped(this.edgeLines)}.`,
      'If the file was cut short, fetch it again; otherwise correct the count in its "p" line.',
      "unreadable-file",
    );
  }

  /** The fast path, for a sound line "e U V". Returns where the next line starts, or 0 for any other line. */
  private readPlainEdge(bytes: Buffer, start: number): number {
    if (bytes[start] !== LETTER_E || bytes[start + 1] !== SPACE || !this.graph) return 0;
    let at = start + 2;
    let u = 0;
    let v = 0;
    while (bytes[at] >= ZERO && bytes[at] <= NINE) u = u * 10 + bytes[at++] - ZERO;
    while (bytes[at] === SPACE || bytes[at] === TAB) at++;
    while (bytes[at] >= ZERO && bytes[at] <= NINE) v = v * 10 + bytes[at++] - ZERO;
    while (bytes[at] === SPACE || bytes[at] === RETURN) at++;
    if (bytes[at] !== NEWLINE || u === v || Math.min(u, v) < 1 || Math.max(u, v) > this.graph.order) return 0;
    this.join(this.graph, u - 1, v - 1);
    return at + 1;
  }

  private readLine(bytes: Buffer, start: number): number {
    const end = bytes.indexOf(NEWLINE, start);
    const line = bytes.toString("utf8", start, end).trim();
    if (line !== "" && !line.startsWith("c")) this.readFields(line.split(/\s+/, MOST_FIELDS));
    return end + 1;
  }

  private readFields([kind, ...fields]: string[]): void {
    if (kind === "d") this.hasCoordinates = true;
    if (kind === "p") this.readHeader(fields);
    else if (kind === "e") this.readEdge(fields);
    // "v" gives coordinates after a "d" line; the weighted clique benchmarks use it for weights.
    else if (kind === "n" || (kind === "v" && !this.hasCoordinates)) this.readWeight(fields);
    else if (!["d", "v", "x"].includes(kind))
      throw this.fault(`no DIMACS line starts with ${quote(kind)}.`, HEADER_FIX);
  }

  private readHeader([format, ...counts]: string[]): void {
    if (this.graph) throw this.fault('this is a second "p" line.', HEADER_FIX);
    if (!FORMAT.test(format) || counts.length !== 2 || !counts.every((count) => WHOLE_NUMBER.test(count))) {
      throw this.fault('cannot read the "p" line.', HEADER_FIX);
    }
    const [order, edges] = counts.map(Number);
    if (order > MAX_ORDER) {
      throw this.fault(
        `${order} vertices are too many.`,
        `A graph may have at most ${grouped(MAX_ORDER)}.`,
        "too-large",
      );
    }
    this.graph = createGraph(order);
    this.declaredEdges = edges;
  }

  private readEdge(fields: string[]): void {
    const graph = this.declaredGraph();
    if (fields.length !== 2) throw this.fault("an edge needs exactly two vertices.", 'Write it as "e U V".');
    const [u, v] = fields.map((field) => this.readVertex(graph, field));
    if (u === v) throw this.fault(`vertex ${u + 1} is joined to itself.`, "Remove the loop.");
    this.join(graph, u, v);
  }

  private readWeight(fields: string[]): void {
    const graph = this.declaredGraph();
    const weight = Number(fields[1]);
    if (fields.length !== 2 || !DECIMAL.test(fields[1]) || !Number.isFinite(weight)) {
      throw this.fault("cannot read the vertex weight.", 'Write it as "n VERTEX WEIGHT", such as "n 3 0.25".');
    }
    const vertex = this.readVertex(graph, fields[0]);
    if (this.weighed.has(vertex) && graph.scores[vertex] !== weight) {
      throw this.fault(`vertex ${vertex + 1} already has another weight.`, "Keep one of the two lines.");
    }
    this.weighed.add(vertex);
    graph.scores[vertex] = weight;
  }

  private readVertex(graph: Graph, field: string): number {
    if (WHOLE_NUMBER.test(field) && Number(field) >= 1 && Number(field) <= graph.order) return Number(field) - 1;
    throw this.fault(`there is no vertex ${quote(field)}.`, `The "p" line allows vertices 1 to ${graph.order}.`);
  }

  private join(graph: Graph, u: number, v: number): void {
    this.edgeLines++;
    if (!hasEdge(graph, u, v)) this.edges++;
    addEdge(graph, u, v);
  }

  private declaredGraph(): Graph {
    if (this.graph) return this.graph;
    throw this.fault('the "p" line must come before edges and weights.', HEADER_FIX);
  }

  private fault(cause: string, fix: string, code: ErrorCode = "unreadable-file"): InputError {
    return new InputError(`${this.source} line ${this.lineNumber}: ${cause}`, fix, code);
  }
}

/** Whether it may be half of a sorted list of edges: the last quarter of its vertices has none, or the last half none among itself. */
function seemsHalved(graph: Graph): boolean {
  const hasEdgeFrom = (leastU: number, leastV: number): boolean => {
    for (let u = Math.floor(leastU); u < graph.order; u++)
      for (let v = Math.floor(leastV); v < u; v++) if (hasEdge(graph, u, v)) return true;
    return false;
  };
  const half = graph.order / 2;
  return !hasEdgeFrom(1.5 * half, 0) || (graph.order >= LEAST_TO_SEEM_HALVED && !hasEdgeFrom(half, half));
}

/** The start of a field, with "?" for each character that is not printable ASCII. */
function quote(field: string): string {
  return `"${field.slice(0, MOST_QUOTED).replace(/[^ -~]/g, "?")}${field.length > MOST_QUOTED ? "…" : ""}"`;
}

/**
 * The binary format: a line with the length of a text preamble, the preamble, then the lower triangle of the matrix.
 * Row u takes ⌊u / 8⌋ + 1 bytes, and the highest bit of a byte comes first.
 */
export class DimacsBinary {
  edges = 0;
  graph: Graph | undefined;
  private readonly preamble: DimacsText;
  private row = 0;
  private column = 0;

  constructor(
    private readonly source: string,
    private preambleLeft: number,
  ) {
    this.preamble = new DimacsText(source);
  }

  write(chunk: Buffer): void {
    const text = chunk.subarray(0, this.preambleLeft);
    this.preambleLeft -= text.length;
    this.preamble.write(text);
    if (this.preambleLeft > 0) return;
    this.graph ??= this.preamble.flush();
    for (let at = text.length; at < chunk.length; at++) this.readByte(this.graph, chunk[at]);
  }

  end(): Graph {
    if (!this.graph || this.row < this.graph.order) throw this.fault("ends early");
    return this.graph;
  }

  private readByte(graph: Graph, byte: number): void {
    if (this.row === graph.order) throw this.fault("goes on after its last vertex");
    for (let bit = 0; bit < 8 && this.column + bit < this.row; bit++) {
      if ((byte & (128 >>> bit)) === 0) continue;
      addEdge(graph, this.row, this.column + bit);
      this.edges++;
    }
    this.column += 8;
    if (this.column <= this.row) return;
    this.row++;
    this.column = 0;
  }

  private fault(cause: string): InputError {
    return new InputError(
      `${this.source} starts like a binary DIMACS graph, but ${cause}.`,
      "Fetch the file again, or give the graph as DIMACS text.",
      "unreadable-file",
    );
  }
}
