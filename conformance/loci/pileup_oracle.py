"""What base counts and pileups must hold, from the manual's definitions, by pysam's own pileup and aligned pairs."""

from itertools import combinations, pairwise

import numpy as np
import pysam

SHADES = {"A": 250, "C": 30, "G": 180, "T": 100}
COMPLEMENT = str.maketrans("ACGT", "TGCA")
LEFT_OUT = pysam.FUNMAP | pysam.FSECONDARY | pysam.FQCFAIL | pysam.FDUP


def base_counts(bam, contig, start, end, minus=False, min_mapq=0, left_out=LEFT_OUT):
    counts = np.zeros((end - start, 2, 6), np.int32)
    plain = {"stepper": "nofilter", "min_base_quality": 0, "ignore_overlaps": False, "max_depth": 10**6}
    for column in bam.pileup(contig, start, end, truncate=True, flag_filter=0, **plain):
        for entry in column.pileups:
            read = entry.alignment
            if entry.is_refskip or read.flag & left_out or read.mapping_quality < min_mapq or not read.query_sequence:
                continue
            at = end - 1 - column.reference_pos if minus else column.reference_pos - start
            events = counts[at, int(read.is_reverse != minus)]
            base = "-" if entry.is_del else read.query_sequence[entry.query_position]
            if base in "ACGT-":
                events["ACGT-".index(base.translate(COMPLEMENT) if minus else base)] += 1
            events[5] += entry.indel > 0
    return counts


def edited(reference, edits):
    """An edit is a start, an end, and the bases that go between them."""
    for start, end, bases in sorted(edits, reverse=True):
        reference = reference[:start] + bases + reference[end:]
    return reference


def introns_of(read):
    position = read.reference_start
    for operation, size in read.cigartuples:
        if operation == pysam.CREF_SKIP:
            yield position, position + size
        position += size * (operation in (0, 2, 3, 7, 8))


def edits_of(read, reference):
    """Its SNPs, and those of its indels that lie in a repeat which it shows from the start."""
    bases, pairs, introns = read.query_sequence, read.get_aligned_pairs(matches_only=True), dict(introns_of(read))
    edits = [(on, on + 1, bases[at]) for at, on in pairs if bases[at] != reference[on]]
    for (before, left), (after, right) in pairwise(pairs):
        first = max([read.reference_start, *(end for end in introns.values() if end <= left)])
        indels = [(left + 1, left + 1, bases[before + 1 : after]), (left + 1, right, "")]
        for start, end, inserted in indels:
            if (inserted or end > start) and start not in introns:
                old, new = reference[first:], edited(reference, [(start, end, inserted)])[first:]
                if not old.endswith(new) and not new.endswith(old):
                    edits.append((start, end, inserted))
    return [(start, end, new) for start, end, new in edits if "N" not in new + reference[start:end]]


def supports(read, reference, position, ref, alt):
    """Sequences are compared, so that it does not matter where in a repeat an indel is written."""
    edits = edits_of(read, reference)
    if len(ref) == len(alt):
        return all((position + i, position + i + 1, new) in edits for i, new in enumerate(alt) if new != ref[i])
    wanted = edited(reference, [(position, position + len(ref), alt)])
    short, long = sorted([ref, alt], key=len)
    is_indel = any(long.startswith(short[:cut]) and long.endswith(short[cut:]) for cut in range(len(short) + 1))
    sizes = [1] if is_indel else [1, 2, 3, 4]
    return any(edited(reference, some) == wanted for size in sizes for some in combinations(edits, size))


def scaled(value, cap):
    return 254 * min(value, cap) // cap


def haplotype_of(read):
    return read.get_tag("HP") if read.has_tag("HP") else 0


def read_row(read, reference, start, end, minus, supporting):
    row = np.zeros((end - start, 8), np.uint8)
    bases, scores = read.query_sequence, read.query_qualities or [0] * read.query_length
    following, consumed = {}, 0
    for (operation, size), (later, _) in pairwise(read.cigartuples):
        consumed += size * (operation in (0, 1, 4, 7, 8))
        following.setdefault(consumed - 1, later)
    strand = 240 if read.is_reverse != minus else 70
    same = [scaled(read.mapping_quality, 60), strand, 254 if supporting else 152]
    last = [scaled(abs(read.template_length), 1000), scaled(haplotype_of(read), 2)]
    for at, on in read.get_aligned_pairs(matches_only=True):
        if start <= on < end:
            base = "*" if following.get(at) in (pysam.CINS, pysam.CDEL) else bases[at]
            score = scores[at + (following.get(at) == pysam.CINS)]
            shade = SHADES.get(base.translate(COMPLEMENT) if minus else base, 0)
            row[on - start] = shade, scaled(score, 40), *same, 50 if base == reference[on] else 254, *last
    return row[::-1] if minus else row


def read_rows(bam, reference, contig, start, end, minus=False, site=None, by_haplotype=False):
    """A row for every read that a pileup may show, in order, with the haplotype as the eighth channel."""
    first, last = (max(start, site.start - 5), min(end, site.start + len(site.ref) + 5)) if site else (start, end)
    reads = [read for read in bam.fetch(contig, first, last) if not read.flag & LEFT_OUT and read.query_sequence]
    reads = [read for read in reads if not any(left <= first and right >= last for left, right in introns_of(read))]
    rows = []
    for read in sorted(reads, key=haplotype_of) if by_haplotype else reads:
        supporting = site and any(supports(read, reference, site.start, site.ref, alt) for alt in site.alts)
        rows.append(read_row(read, reference, start, end, minus, supporting))
    return rows


def pileup(bam, reference, contig, start, end, minus=False, site=None, rows=100, band=5, haplotype=False):
    image = np.zeros((rows, end - start, 8), np.uint8)
    bases = reference[start:end].translate(COMPLEMENT)[::-1] if minus else reference[start:end]
    image[:band] = [(SHADES.get(base, 0), 254, 254, 70, 152, 50, 254, 0) for base in bases]
    for number, row in enumerate(read_rows(bam, reference, contig, start, end, minus, site, haplotype), band):
        image[number] = row
    return image if haplotype else image[..., :7]
