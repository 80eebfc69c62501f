export interface KktSection {
  title: string;
  /** TeX, one formula a line, for KaTeX. */
  lines: string[];
}
