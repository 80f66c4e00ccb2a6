# Saved flowgraphs name this block, and may leave out any field, so its defaults never change.
# install-block also writes it with the values marked v2, and Companion offers only that one.
id: polarflip_transmitter  # v2: polarflip_transmitter_v2
label: PolarFlip Transmitter
category: ''  # v2: '[PolarFlip]'
flags: [python]

parameters:
-   id: source
    label: Input
    dtype: enum
    options: [pdus, stream]
    option_labels: [PDUs, Byte stream]
    hide: part
-   id: type
    label: Output
    dtype: enum
    options: [bpsk, qpsk, qpsk_qi, 8psk, 16qam, 64qam, 256qam, points, complex, float, bits]
    option_labels: [BPSK symbols, QPSK symbols, 'QPSK symbols, Q first', 8PSK symbols,
        16-QAM symbols, 64-QAM symbols, 256-QAM symbols, 'Symbols, as a file of points',
        'Symbols, as the profile', Floats of +1 and -1, Bits]
    option_attributes:
        port: [complex, complex, complex, complex, complex, complex, complex, complex, complex,
            float, byte]
        output: [complex, complex, complex, complex, complex, complex, complex, complex, complex,
            float, bits]
        parts: [real, iq, qi, '', '', '', '', '', '', '', '']
        modulation: ['', '', '', 8psk, 16qam, 64qam, 256qam, '', '', '', '']
-   id: constellation
    label: Constellation
    dtype: file_open
    hide: ${ 'none' if type == 'points' else 'all' }
-   id: preset
    label: Preset
    dtype: enum
    default: gnuradio  # v2: robust
    options: [robust, gnuradio, paper, nr-pbch, nr-pdcch, nr-uci, nr-downlink, rattlegram,
        modem73, cofdmtv, '']
    option_labels: ['Robust, for a link of your own',
        GNU Radio's encoder, The paper's code, 5G broadcast, 5G downlink control,
        5G uplink control, 5G downlink of any size, Rattlegram, MODEM73, COFDMTV, From the profile]
-   id: length
    label: Code Length N
    dtype: int
    default: '0'
    hide: ${ 'none' if length else 'part' }
-   id: payload_bits
    label: Payload Bits K
    dtype: int
    default: '0'
    hide: ${ 'none' if payload_bits else 'part' }
-   id: frame_values
    label: Frame Length E
    dtype: int
    default: '0'
    hide: ${ 'none' if frame_values else 'part' }
-   id: crc
    label: CRC
    dtype: string
    hide: ${ 'none' if crc else 'part' }
-   id: fit
    label: If E < N
    dtype: enum
    options: [given, shorten, puncture_first, puncture_last]
    option_labels: [As the preset or profile, Shorten, Puncture the start, Puncture the end]
    option_attributes:
        shorten: ['', last, '', '']
        puncture: ['', '', first, last]
    hide: ${ 'part' if fit == 'given' else 'none' }
-   id: interleaver
    label: Interleaver
    dtype: string
    hide: ${ 'none' if interleaver else 'part' }
-   id: scrambler
    label: Scrambler
    dtype: string
    hide: ${ 'none' if scrambler else 'part' }
-   id: whitening
    label: Whitening
    dtype: string
    hide: ${ 'none' if whitening else 'part' }
-   id: padding
    label: Padding
    dtype: enum
    options: ['', zeros, marked]
    option_labels: [As the preset or profile, Zeros, Marked]
    hide: ${ 'none' if padding else 'part' }
-   id: sync_word
    label: Sync Word (hex)
    dtype: string
    hide: ${ 'none' if sync_word else 'part' }
-   id: lead_in
    label: Lead-in
    dtype: int
    default: '0'  # v2: '-1'
    hide: ${ 'none' if lead_in > 0 else 'part' }
-   id: tail
    label: Tail
    dtype: int
    default: '0'  # v2: '-1'
    hide: ${ 'none' if tail > 0 else 'part' }
-   id: length_tag
    label: Burst Length Tag
    dtype: string
    hide: ${ 'none' if length_tag else 'part' }
-   id: profile
    label: Profile
    dtype: file_open
    hide: ${ 'none' if profile else 'part' }
-   id: more_flags
    label: More Flags
    dtype: string
    hide: ${ 'none' if more_flags else 'part' }

inputs:
-   domain: stream
    dtype: byte
    optional: ${ source != 'stream' }
    hide: ${ source != 'stream' }
-   domain: message
    id: pdus
    optional: ${ source != 'pdus' }
    hide: ${ source != 'pdus' }

outputs:
-   domain: stream
    dtype: ${ type.port }

asserts:
- ${ length == 0 or (8 <= length <= 65536 and length & (length - 1) == 0) }
- ${ payload_bits >= 0 }
- ${ frame_values >= 0 }
- ${ type != 'points' or bool(constellation) }

templates:
    imports: |-
        import sys
        sys.path.append("@BLOCKS@")
        import polarflip_transmitter
    make: |-
        polarflip_transmitter.Transmitter(
            name="${id}", preset="${preset}", N=${length} or "", K=${payload_bits} or "",
            E=${frame_values} or "", crc=${crc}, shorten="${fit.shorten}", puncture="${fit.puncture}",
            interleaver=${interleaver}, scrambler=${scrambler}, whitening=${whitening},
            sync_word=${sync_word}, complex="${type.parts}", config=${profile}, flags=${more_flags},
            modulation="${type.modulation}", padding="${padding}",
            constellation=${constellation if type == 'points' else '""'},
            output="${type.output}", length_tag=${length_tag}, stream=${source == 'stream'},
            lead_in=${lead_in}, tail=${tail})

documentation: |-
    Turns each payload into a frame: CRC, polar code, interleaver, scrambler and sync word. Give it
    the same fields, or the same profile, as the PolarFlip Receiver, whose help explains them.

    PDUs: each is one payload of up to K / 8 bytes, or one byte less if the padding is marked, as it
    is in the preset Robust. A longer one is not sent, and the console shows an error.
    Byte stream: cut into such payloads, as fast as the blocks behind take frames.
    Output: symbols have a power of 1. Bits are one in each byte.
    Lead-in, Tail: the items before a burst, on which Symbol Sync locks, and the zeros after it,
    which push its end through the filters. -1 gives 256 and 128 where frames have a sync word.
    Burst Length Tag: with a key such as packet_len, each frame is a tagged burst, and carries its
    PDU's metadata as tags. Empty gives a plain stream, in which frames that wait share a burst.

file_format: 1
