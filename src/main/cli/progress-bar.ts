const WIDTH = 24

/** Draws on standard error, and only on a terminal. */
export function showProgress(share: number, detail: string): void {
  if (!process.stderr.isTTY) return
  const line = `${'█'.repeat(Math.round(WIDTH * share)).padEnd(WIDTH, '░')} ${Math.round(100 * share)} %  ${detail}`
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\u001B[K`)
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\u001B[K')
}
