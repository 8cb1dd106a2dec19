import { LinearLaw } from '../../control/linear-law'
import { pidLaw, type Controller } from '../../control/pid'
import type { Plant } from '../../control/plant'
import type { Factors } from '../../control/sampled/sampled-law'
import { isSelfRegulating, traitsOf, type PlantTraits } from '../../plants/advice/plant-traits'
import { DELAY_REACH, ResponseGrid } from '../../plants/advice/response-grid'
import type { Deployment } from '../../targets/deployment'
import { pulseLaw } from '../../targets/terms'

/** What a grid of frequencies shows of a loop, at the worst of its plants. These guide the offer; none is a reported figure. */
export interface Sketch {
  ms: number
  mt: number
  noiseGain: number
  /** Near the load IAE; without integral action, the output after a load: what lasts of it if the plant settles, else its peak. */
  load: number
  /** The largest |L| beyond the trusted band. */
  beyond: number
}

interface SketchPlant {
  traits: PlantTraits
  re: Float64Array
  im: Float64Array
  turns: Float64Array
  /** Past this index the grid no longer follows the dead time's phase. */
  sighted: number
}

/** The controller's feedback path, as products of polynomials in one variable. */
interface Quotient {
  variable: 'laplace' | 'difference' | 'delay'
  feedback: Factors
  denominator: Factors
}

type Values = [re: Float64Array, im: Float64Array]

/**
 * Several plants under one controller's own linear law, against which a candidate is tried in microseconds.
 * `ResponseGrid.estimate` counts the same turns, but for one plant and a continuous PID, and takes the load's peak alone. The
 * derived ranges of a design file rest on its values, so sharing this one would change what such a file tunes to.
 */
export class LoopSketch {
  readonly omegas: number[]
  private readonly grids: ResponseGrid[]
  private readonly plants: SketchPlant[]
  private readonly variables: Record<Quotient['variable'], Values>
  private readonly controller: Values
  private readonly law = new LinearLaw()
  private readonly scale: number

  /** The first plant is the nominal one. With a target, each must already hold the delay of the hold and of the computing. */
  constructor(
    plants: Plant[],
    private readonly deployment: Deployment | undefined,
    lowest: number,
    highest: number,
    private readonly trusted: number,
  ) {
    const all = plants.map(traitsOf)
    const h = deployment?.wiring.sampleTime ?? 0
    const nyquist = (0.999 * Math.PI) / h
    const top = Math.min(highest, nyquist)
    this.grids = all.map((traits) => new ResponseGrid(traits, lowest, top))
    const isResonant = all.some(({ poles }) => poles.some(({ re, im }) => Math.abs(re) < 0.3 * im))
    // Each plant's resonances lie elsewhere, and a peak between two points would be missed.
    const points = (isResonant ? this.grids : this.grids.slice(0, 1)).flatMap((grid) => grid.points.map(({ omega }) => omega))
    this.omegas = [...new Set([...points, trusted])].filter((omega) => omega <= top * 1.0001).toSorted((a, b) => a - b)
    // A derivative without a filter is loudest at half the sampling rate, however far that lies beyond the plant.
    if (h > 0 && top < nyquist) this.omegas.push(...[0.25, 0.5, 0.75, 1].map((share) => top * (nyquist / top) ** share))
    this.plants = all.map((traits, i) => this.sampled(traits, this.grids[i]))
    const values = (re: (omega: number) => number, im: (omega: number) => number): Values => [
      Float64Array.from(this.omegas, re),
      Float64Array.from(this.omegas, im),
    ]
    this.variables = {
      laplace: values(
        () => 0,
        (omega) => omega,
      ),
      difference: values(
        (omega) => 2 * Math.sin((omega * h) / 2) ** 2,
        (omega) => Math.sin(omega * h),
      ),
      delay: values(
        (omega) => Math.cos(omega * h),
        (omega) => -Math.sin(omega * h),
      ),
    }
    this.controller = [new Float64Array(this.omegas.length), new Float64Array(this.omegas.length)]
    this.scale = all[0].sign * (deployment ? deployment.wiring.measurementScale / deployment.wiring.outputScale : 1)
  }

  /** The nominal plant's gain. */
  gainAt(omega: number): number {
    return this.grids[0].at(omega).magnitude
  }

  /** Undefined if the loop is unstable with some plant, or the target's arithmetic spoils the integral. */
  of(controller: Controller): Sketch | undefined {
    const quotient = this.quotientOf(controller)
    if (!quotient) return undefined
    this.respond(quotient)
    const sketch: Sketch = { ms: 0, mt: 0, noiseGain: 0, load: 0, beyond: 0 }
    const integrates = controller.Ti !== undefined
    // A notch is for keeping the loop's gain low at a resonance. Within the bandwidth it would only cancel the model's poles.
    const trusted = Math.min(this.trusted, 0.9 * (controller.notchFrequency ?? Infinity))
    for (const plant of this.plants) if (!this.addPlant(sketch, plant, integrates, trusted)) return undefined
    return sketch
  }

  private sampled(traits: PlantTraits, grid: ResponseGrid): SketchPlant {
    const points = this.omegas.map((omega) => grid.at(omega))
    const radians = Math.PI / 180
    return {
      traits,
      re: Float64Array.from(points, ({ magnitude, phaseDeg }) => magnitude * Math.cos(phaseDeg * radians)),
      im: Float64Array.from(points, ({ magnitude, phaseDeg }) => magnitude * Math.sin(phaseDeg * radians)),
      turns: Float64Array.from(points, ({ phaseDeg }) => phaseDeg / 360),
      sighted: this.omegas.findLastIndex((omega) => omega * traits.plant.delay <= DELAY_REACH),
    }
  }

  private quotientOf(controller: Controller): Quotient | undefined {
    const { deployment } = this
    if (deployment) {
      const { sampleTime, measurementScale, outputScale } = deployment.wiring
      const terms = deployment.target.terms(deployment.settingsOf(controller), sampleTime)
      const kept = (terms.integralGain * measurementScale * (controller.Ti ?? 0)) / (outputScale * controller.K * sampleTime)
      return controller.Ti === undefined || (kept > 0.5 && kept < 2) ? pulseLaw(terms) : undefined
    }
    const { feedback, denominator } = pidLaw(controller, 1, this.law)
    return { variable: 'laplace', feedback: [feedback.toFalling().reverse()], denominator: [denominator.toFalling().reverse()] }
  }

  private respond({ variable, feedback, denominator }: Quotient): void {
    const [re, im] = this.controller
    const [xRe, xIm] = this.variables[variable]
    re.fill(this.scale)
    im.fill(0)
    for (const [index, rising] of [...feedback, ...denominator].entries()) {
      const divides = index >= feedback.length
      for (let i = 0; i < re.length; i++) {
        let a = 0
        let b = 0
        for (let k = rising.length - 1; k >= 0; k--) {
          const next = a * xRe[i] - b * xIm[i] + rising[k]
          b = a * xIm[i] + b * xRe[i]
          a = next
        }
        if (divides) {
          const size = a * a + b * b
          a /= size
          b /= -size
        }
        const product = re[i] * a - im[i] * b
        im[i] = re[i] * b + im[i] * a
        re[i] = product
      }
    }
  }

  /** Worsens `sketch` by one plant, and tells whether the loop is stable with it. Gains are squared until the end. */
  private addPlant(
    sketch: Sketch,
    { traits, re, im, turns, sighted }: SketchPlant,
    integrates: boolean,
    trusted: number,
  ): boolean {
    const { omegas } = this
    const [cRe, cIm] = this.controller
    let [ms, mt, noise, load, steady, beyond] = [0, 0, 0, 0, 0, 0]
    // Nyquist's criterion, counted where |L| passes 1: the turns of the phase there must cancel.
    let count = traits.unstablePoles.length / 2
    let wasAbove = false
    for (let i = 0; i < omegas.length; i++) {
      const controllerGain = cRe[i] * cRe[i] + cIm[i] * cIm[i]
      const plantGain = re[i] * re[i] + im[i] * im[i]
      const loopGain = controllerGain * plantGain
      const isAbove = loopGain >= 1
      if (isAbove && i > sighted) return false
      const sensitivity = 1 / (1 + loopGain + 2 * (i > sighted ? -Math.sqrt(loopGain) : cRe[i] * re[i] - cIm[i] * im[i]))
      const response = (sensitivity * plantGain) / (integrates ? omegas[i] * omegas[i] : 1)
      if (sensitivity > ms) ms = sensitivity
      if (sensitivity * loopGain > mt) mt = sensitivity * loopGain
      if (sensitivity * controllerGain > noise) noise = sensitivity * controllerGain
      if (response > load) load = response
      if (omegas[i] >= trusted && loopGain > beyond) beyond = loopGain
      if (i === 0) {
        if (!isAbove && (integrates || traits.integrators > 0)) return false
        if (isAbove) count = 0
        steady = response
      } else if (isAbove !== wasAbove)
        count += (isAbove ? -1 : 1) * Math.round(turns[i] + Math.atan2(cIm[i], cRe[i]) / (2 * Math.PI))
      wasAbove = isAbove
    }
    if (wasAbove || count !== 0 || !(ms < Infinity)) return false
    sketch.ms = Math.max(sketch.ms, Math.sqrt(ms))
    sketch.mt = Math.max(sketch.mt, Math.sqrt(mt))
    sketch.noiseGain = Math.max(sketch.noiseGain, Math.sqrt(noise))
    // The integrated error is a lower bound of the IAE; a ringing loop adds about its peak.
    const lasting = !integrates && isSelfRegulating(traits) ? 1 : 0.2
    sketch.load = Math.max(sketch.load, lasting * Math.sqrt(steady) + (1 - lasting) * Math.sqrt(load))
    sketch.beyond = Math.max(sketch.beyond, Math.sqrt(beyond))
    return true
  }
}
