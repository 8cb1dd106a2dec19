import type { Sweep, TradeOffPoint } from '../design/trade-off'

export interface TradeOffRequests {
  'tradeOff.start': { input: { job: string; design: unknown; sweep: Sweep }; output: { points: number } }
}

export interface TradeOffEvents {
  'tradeOff.point': { job: string; point: TradeOffPoint }
  'tradeOff.finished': { job: string; error?: string }
}
