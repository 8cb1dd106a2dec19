import { Slider } from '@mantine/core'
import { Pause, Play } from 'lucide-react'
import { useEffect, useState, type ReactElement } from 'react'
import { formatCount } from '../../../shared/format'
import type { Frame } from '../../../shared/study/live-run'
import { IconButton } from '../../controls/IconButton'

interface PlaybackProps {
  frames: Frame[]
  position: number
  onMove: (position: number) => void
}

const FRAME_MS = 90

export function Playback({ frames, position, onMove }: PlaybackProps): ReactElement {
  const [playing, setPlaying] = useState(false)
  const last = frames.length - 1
  if (playing && position >= last) setPlaying(false)
  useEffect(() => {
    const timer = playing ? setTimeout(() => onMove(position + 1), FRAME_MS) : undefined
    return () => clearTimeout(timer)
  }, [playing, position, onMove])

  const toggle = (): void => {
    if (position >= last) onMove(0)
    setPlaying(!playing)
  }
  const generation = formatCount(frames.at(position)?.generation ?? 0)
  return (
    <>
      <IconButton label={playing ? 'Pause' : 'Play the run'} icon={playing ? Pause : Play} disabled={last < 1} onClick={toggle} />
      <Slider
        flex={1}
        size="sm"
        min={0}
        max={Math.max(1, last)}
        value={Math.max(0, position)}
        label={null}
        thumbLabel="Generation on the map"
        thumbValueText={`Generation ${generation}`}
        disabled={last < 1}
        onChange={(value) => {
          setPlaying(false)
          onMove(value)
        }}
      />
      <span className="playback-count">{last >= 0 && `Generation ${generation}`}</span>
    </>
  )
}
