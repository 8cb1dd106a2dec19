export interface Complex {
  re: number
  im: number
}

export function sizeOf({ re, im }: Complex): number {
  return Math.hypot(re, im)
}

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im }
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }
}

export function scaled({ re, im }: Complex, factor: number): Complex {
  return { re: re * factor, im: im * factor }
}

export function fromPolar(magnitude: number, phaseDeg: number): Complex {
  const phase = (phaseDeg * Math.PI) / 180
  return { re: magnitude * Math.cos(phase), im: magnitude * Math.sin(phase) }
}
