appId: org.aliquot.desktop
productName: Aliquot
icon: resources/icon.png
publish: null
npmRebuild: false
directories:
  output: release
  buildResources: dist/installer

files:
  - dist/{electron,kernels,node,renderer}/**
  - resources/**
  - '!resources/samples/*.fai'
  - LICENSE
  # What the dependencies ship for other uses than ours.
  - '!node_modules/**/*.{map,ts}'

# Worker threads load neither ES modules nor WebAssembly from the archive, so only the main script stays in it.
asarUnpack:
  - package.json
  - dist/{kernels,node,renderer}/**
  - dist/electron/preload.cjs
  - resources/**
  - node_modules/**

# scripts/package.js also turns off grantFileProtocolExtraPrivileges, in the Electrons that have that fuse.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

# Linux takes one extension for each entry. CSV is left to the spreadsheet that already has it, and VCF to the
# address book.
fileAssociations:
  - { ext: aliquot, name: Aliquot project, mimeType: application/x-aliquot, role: Editor, rank: Owner }
  - { ext: bam, name: BAM alignments, mimeType: application/x-bam, role: Viewer, rank: Alternate }
  - { ext: cram, name: CRAM alignments, mimeType: application/x-cram, role: Viewer, rank: Alternate }
  - { ext: sam, name: SAM alignments, mimeType: text/x-sam, role: Viewer, rank: Alternate }
  - { ext: fasta, name: FASTA sequences, mimeType: text/x-fasta, role: Viewer, rank: Alternate }
  - { ext: fa, name: FA sequences, mimeType: text/x-fasta, role: Viewer, rank: Alternate }
  - { ext: fastq, name: FASTQ sequences, mimeType: text/x-fastq, role: Viewer, rank: Alternate }
  - { ext: bed, name: BED intervals, mimeType: text/x-bed, role: Viewer, rank: Alternate }
  - { ext: narrowPeak, name: Narrow peaks, mimeType: text/x-narrowpeak, role: Viewer, rank: Alternate }
  - { ext: broadPeak, name: Broad peaks, mimeType: text/x-broadpeak, role: Viewer, rank: Alternate }
  - { ext: h5ad, name: AnnData cells, mimeType: application/x-h5ad, role: Viewer, rank: Alternate }
  - { ext: h5mu, name: MuData cells, mimeType: application/x-h5mu, role: Viewer, rank: Alternate }
  - { ext: sdf, name: SDF molecules, mimeType: chemical/x-mdl-sdfile, role: Viewer, rank: Alternate }
  - { ext: smi, name: SMILES list, mimeType: chemical/x-daylight-smiles, role: Viewer, rank: Alternate }

linux:
  target: [AppImage, deb]
  category: Science
  # The command line, installed by npm, has the plain name.
  executableName: aliquot-desktop
  maintainer: The Aliquot contributors

# The default is --no-sandbox, on every system. Where the launcher adds that by itself, the app asks the user first.
appImage:
  executableArgs: []

mac:
  target: dmg
  category: public.app-category.education

win:
  target: nsis

nsis:
  oneClick: false
  # File associations are registered only by an installation for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
