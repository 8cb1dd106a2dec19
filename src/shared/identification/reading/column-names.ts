import type { TimeUnitName } from '../options'

/** What a column's name says that it holds. `actuator` and `sensor` are weaker signs than `input` and `output`. */
export type Role = 'time' | 'index' | 'setpoint' | 'aside' | 'input' | 'output' | 'actuator' | 'sensor'

const anyWord = (words: string): RegExp => new RegExp(`(^| )(${words.replaceAll(' ', '|').replaceAll('_', ' ')})( |$)`, 'u')
const wholeName = (words: string): RegExp => new RegExp(`^(${words.replaceAll(' ', '|').replaceAll('_', ' ')})$`, 'u')

/** The first match counts, so that `Controller output` is an input and `Temperature setpoint` a setpoint. */
const ROLES: [Role, RegExp][] = [
  ['aside', anyWord('quality qual status flags? mode alarm valid error err ambient dt')],
  ['setpoint', anyWord('sp sv setpoint set_point setp ref reference target desired soll\\S* consigne consigna уставка')],
  ['setpoint', wholeName('r w')],
  [
    'time',
    anyWord('time\\S* \\S*stamp date\\S* datum epoch elapsed clock uptime runtime \\S*zeit\\S* temps heure tiempo hora tempo'),
  ],
  ['time', anyWord('tijd tid czas aika время 时间 時間 時刻 시간')],
  [
    'index',
    wholeName(
      '# index idx i k n no nr num number id row line record scan count(er)? seq samples?( no| nr| number| index)? unnamed_0',
    ),
  ],
  ['input', anyWord('(control(ler)?|pid|ctrl)_out(put)? op co mv manipulated stell\\S* command cmd')],
  ['output', anyWord('pv process_(value|variable) measure\\S* ist istwert regelgr\\S* response feedback')],
  ['input', anyWord('u input eingang\\S* entrée entree entrada ingresso вход 输入 入力')],
  ['output', anyWord('y output ausgang\\S* sortie salida saída uscita выход 输出 出力')],
  ['actuator', anyWord('cv in$ vin heater heating heiz\\S* valve ventil\\S* pwm duty power pump drive throttle control step q')],
  ['sensor', anyWord('out$ vout temp\\S* level flow pressure speed velocity position angle sensor rpm drehzahl druck')],
]

const TIME_UNITS: [TimeUnitName, RegExp][] = [
  ['ns', wholeName('ns nsecs? nanos nanoseconds?')],
  ['us', wholeName('[uμ]s [uμ]secs? micros microseconds? мкс')],
  ['ms', wholeName('ms msecs? millis millisecs? milliseconds? millisekunden? мс 毫秒')],
  ['s', wholeName('s secs? seconds? sek sekunden? secondes? seg segundos? с сек 秒')],
  ['min', wholeName('mins? minutes? minuten minut[io]s? мин 分 分钟')],
  ['h', wholeName('h hrs? hours? std stunden? heures horas ч час 小时')],
  ['d', wholeName('d days? tage? jours? d[ií]as?')],
]

/** `heaterPWM_1` gives `heater pwm 1`. */
function wordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})|(\p{L})(\d)/gu, '$1$3 $2$4')
  return spaced.toLowerCase().match(/[\p{L}\d#]+/gu) ?? []
}

export function timeUnitNamed(text: string): TimeUnitName | undefined {
  const word = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^in |\.$/g, '')
  return TIME_UNITS.find(([, names]) => names.test(word))?.[0]
}

/** The unit of time that a heading states: in brackets, in a row of units, or in a name such as `time_ms` or `Minutes`. */
export function statedTimeUnit({ name, unit }: { name: string; unit?: string }): TimeUnitName | undefined {
  return unit === undefined ? timeUnitWithin(name) : (timeUnitNamed(unit) ?? timeUnitWithin(unit))
}

function timeUnitWithin(name: string): TimeUnitName | undefined {
  const words = [...wordsOf(name), name.replace(/^t(ime)?/i, '')]
  return words.map(timeUnitNamed).find(Boolean)
}

/** A demand is often a setpoint, but a heater's drives the plant; so it gives a column no role. */
export function isDemand(name: string): boolean {
  return wholeName('demand dmd (position|speed|velocity)_(demand|dmd)').test(wordsOf(name).join(' '))
}

/** `name` is without its unit. */
export function roleOf(name: string): Role | undefined {
  const words = wordsOf(name)
  const role = ROLES.find(([, pattern]) => pattern.test(words.join(' ')))?.[0]
  if (role) return role
  // T alone is as often a temperature, and h a level.
  const unit = words[0] === 't' ? words.slice(1).join(' ') : name.length > 1 ? name : ''
  return name === 't' || timeUnitNamed(unit) ? 'time' : undefined
}
