export type PeakKey = 'ms' | 'mt' | 'noiseGain'

/** The open loop L at one frequency. Slopes are those of the logarithm. */
export class LoopSample {
  re = 0.5
  im = 0.5
  gain = 0.5
  gainSlope = 0.5
  phaseSlope = 0.5
  controllerGain = 0.5
  controllerSlope = 0.5

  /** Set by `weigh`: |(1 + L)/W|² and (1 - |L|)/|W|, with their plain slopes. */
  depth = 0.5
  depthSlope = 0.5
  envelope = 0.5
  envelopeSlope = 0.5

  /** W is 1, L or C: the numerator of the figure's transfer function. */
  weigh(key: PeakKey): this {
    const { re, im, gain, gainSlope } = this
    const inverse = key === 'ms' ? 1 : 1 / (key === 'mt' ? gain : this.controllerGain)
    const weightSlope = key === 'ms' ? 0 : key === 'mt' ? gainSlope : this.controllerSlope
    const slope = gainSlope * (re * (1 + re) + im * im) - this.phaseSlope * im
    this.depth = ((1 + re) * (1 + re) + im * im) * inverse * inverse
    this.depthSlope = 2 * (slope * inverse * inverse - this.depth * weightSlope)
    this.envelope = (1 - gain) * inverse
    this.envelopeSlope = -gain * gainSlope * inverse - this.envelope * weightSlope
    return this
  }
}
