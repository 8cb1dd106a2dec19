export function write(): string {
  return ''
}
