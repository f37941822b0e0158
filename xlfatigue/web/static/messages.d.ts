// What the page and its worker send each other. messages.py has Python's side.

export type Bytes = { name: string; content: Uint8Array<ArrayBuffer> };

export type Job = { id: number; job: string; fields: [string, string | Bytes][] };

export type Reply = { regions: Record<string, string>; workbook?: Bytes; download?: Bytes };

export type Report =
  { ready: true } | { progress: string } | { id: number; reply: Reply } | { fault: string };
