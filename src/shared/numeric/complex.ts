export interface Complex {
  re: number
  im: number
}
