/** The part of saxen that is used here; it ships no types. */
declare module 'saxen' {
  type Decode = (text: string) => string

  export class Parser {
    on(
      event: 'openTag',
      listener: (tag: string, attributes: () => Record<string, string | undefined>, decode: Decode) => void,
    ): void
    on(event: 'text' | 'closeTag', listener: (text: string, decode: Decode) => void): void
    on(event: 'cdata', listener: (text: string) => void): void
    on(event: 'error', listener: (error: Error) => void): void
    parse(xml: string): void
  }
}
