import { safeFileName } from '../files'
import type { Target } from '../targets/target'
import type { ExportInput } from './export-input'

export interface ExportFormat {
  label: string
  help: string
  /**
   * For a design without a target. `required`: there is no export without one. `optional`: one adds the sampled loop's figures.
   * `studied`: it defaults to the suggested one, and an unstable loop is reported instead of refused.
   */
  sampleTime?: 'required' | 'optional' | 'studied'
  fileName(name: string, target?: Target): string
  /** Loads the format's code, which stays out of the start-up path. */
  load(): Promise<{ write: (input: ExportInput) => string }>
}

function suffixed(suffix: string, extension: string): (name: string) => string {
  return (name) => safeFileName(name, extension).replace(/\.\w+$/, `-${suffix}$&`)
}

/** MATLAB runs a script only if its name is an identifier, and the suffix keeps it from hiding a library's file. */
function identifier(suffix: string, extension: string): (name: string) => string {
  return (name) => {
    const words =
      name
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .match(/[A-Za-z\d]+/g) ?? []
    const stem = [...(/^[A-Za-z]/.test(words[0] ?? '') ? [] : ['design']), ...words].join('_').slice(0, 50)
    return `${stem}_${suffix}.${extension}`
  }
}

const formats = {
  settings: {
    label: 'Settings to paste',
    help: "The controller's own settings: config lines, G-code, a call, or a table to type",
    fileName: (name, target) => suffixed('settings', target?.paste.extension ?? 'txt')(name),
    load: () => import('./formats/settings'),
  },
  forms: {
    label: 'Gains in every form',
    help: 'The gains in standard, parallel and series form and as a proportional band',
    fileName: suffixed('gains', 'txt'),
    load: () => import('./formats/forms'),
  },
  c: {
    label: 'C code',
    help: 'One C99 file with output limits, anti-windup and a bumpless start',
    sampleTime: 'required',
    fileName: identifier('pid', 'c'),
    load: () => import('./formats/c'),
  },
  sampled: {
    label: 'Sampled loop',
    help: "The sampled loop's figures, at its own sample time or another",
    sampleTime: 'studied',
    fileName: suffixed('sampled', 'txt'),
    load: () => import('./formats/sampled'),
  },
  matlab: {
    label: 'MATLAB or Octave',
    help: 'A script that rebuilds the loop and computes its figures',
    fileName: identifier('loop', 'm'),
    load: () => import('./formats/matlab'),
  },
  python: {
    label: 'Python',
    help: 'A SciPy script that rebuilds the loop and computes its figures',
    fileName: identifier('loop', 'py'),
    load: () => import('./formats/python'),
  },
  json: {
    label: 'Design file',
    help: 'JSON that Gainsmith opens and evaluates to the same figures',
    fileName: (name) => safeFileName(name, 'json'),
    load: () => import('./formats/json'),
  },
  csv: {
    label: 'Figures as CSV',
    help: 'The parameters and figures, for a spreadsheet',
    sampleTime: 'optional',
    fileName: (name) => safeFileName(name, 'csv'),
    load: () => import('./formats/csv'),
  },
  curves: {
    label: 'Curves as CSV',
    help: "The loop's step, load and frequency responses, for a spreadsheet",
    fileName: suffixed('curves', 'csv'),
    load: () => import('./formats/curves'),
  },
  html: {
    label: 'Report',
    help: 'One printable HTML page with the gains, figures and plots',
    sampleTime: 'optional',
    fileName: suffixed('report', 'html'),
    load: () => import('./formats/html'),
  },
} satisfies Record<string, ExportFormat>

export type FormatName = keyof typeof formats
export const FORMATS: Record<FormatName, ExportFormat> = formats
export const FORMAT_NAMES = Object.keys(formats) as FormatName[]
