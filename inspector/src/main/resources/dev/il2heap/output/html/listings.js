// The sections that are tables.

function showTypes({ types, roots }) {
  addTable('types', types, {
    title: count(types.total, 'type'),
    columns: [['type', 'Type', AS.text], ['assembly', 'Assembly', AS.text], ['count', 'Objects', AS.count],
      ['slotBytes', 'Bytes', AS.bytes], ['retained', 'Retained', AS.bytes]],
    measure: 'slotBytes',
    command: 'il2heap retained --by type',
    empty: 'Nothing is alive.',
  });
  addTable('roots', roots, {
    title: 'By retained bytes',
    columns: [['root', 'Root', AS.text], ['kind', 'Kind', AS.text], ['address', 'Largest object', AS.address],
      ['retained', 'Retained', AS.bytes]],
    measure: 'retained',
    command: 'il2heap retained --by root',
    empty: 'No root holds an object.',
  });
}

function showShells({ shells }) {
  addTable('shells', shells.holders, {
    title: `${count(shells.count, 'shell')}, by what holds them`,
    columns: [['holder', 'Held by', AS.text], ['type', 'Type', AS.text], ['largest', 'Largest', AS.address],
      ['shells', 'Shells', AS.count], ['retained', 'Retained', AS.bytes]],
    measure: 'retained',
    command: 'il2heap shells',
    empty: shells.verdict,
  });
}

function showDuplicates({ duplicates, typed, redacted }) {
  fill('waste',
    duplicates.wastedBytes > 0 && `One copy of each text would save ${bytes(duplicates.wastedBytes)}. `,
    redacted && 'The texts are redacted.');
  addTable('duplicates', duplicates.texts, {
    title: count(duplicates.texts.total, 'repeated text'),
    columns: [['text', 'Text', ['text', (text) => (redacted ? el('i.muted', 'redacted') : `"${text}"`)]],
      ['example', 'Example', AS.address], ['length', 'Length', AS.count], ['count', 'Copies', AS.count],
      ['wastedBytes', 'Wasted', AS.bytes]],
    measure: 'wastedBytes',
    command: 'il2heap strings --duplicates',
    empty: typed ? 'No two live strings have the same text.' : 'Strings are unknown in a heap without IL2CPP types.',
  });
}

function showFragmentation({ fragmentation }) {
  const { pinning, largestArray, freedBytes, pinners, sizeClasses } = fragmentation;
  fill('pinning', `The collector never moves an object. ${pinning} ${largestArray}`);
  if (freedBytes > 0) {
    addTable('fragmentation', pinners, {
      title: 'Types that pin nearly empty blocks',
      columns: [['type', 'Type', AS.text], ['example', 'Example', AS.address], ['objects', 'Objects', AS.count],
        ['blocks', 'Blocks', AS.count], ['poolingFrees', 'Pooling frees', AS.bytes]],
      measure: 'poolingFrees',
      command: 'il2heap fragmentation',
    });
  }
  addTable('fragmentation', sizeClasses, {
    title: 'Blocks by slot size',
    records: recordsOf(sizeClasses).map((size) => ({ ...size, occupancy: size.live / size.bytes })),
    columns: [['slotSize', 'Slot size', ['text', (size) => (size === 'large' ? 'large objects' : `${size} B`)]],
      ['blocks', 'Blocks', AS.count], ['bytes', 'Bytes', AS.bytes], ['occupancy', 'Occupancy', AS.share],
      ['rounding', 'Lost to rounding', AS.bytes], ['notLive', 'Not live', AS.bytes]],
    measure: 'notLive',
    command: 'il2heap fragmentation',
  });
}

function showGrowth({ growth, split }) {
  if (!growth) {
    byId('growth').remove();
    return;
  }
  fill('since', `The baseline is ${growth.image}. Live bytes went from ${bytes(growth.liveBytes)} to ${bytes(split.liveBytes)}, `
    + `and the heap ${growth.heapSize === split.heapSize ? 'stayed at' : `from ${bytes(growth.heapSize)} to`} ${bytes(split.heapSize)}.`);
  addTable('growth', growth.roots, {
    title: 'By root',
    columns: [['root', 'Root', AS.text], ['retained', 'Retains now', AS.bytes], ['retainedDelta', 'Change', AS.bytesChange]],
    measure: 'retainedDelta',
    command: 'il2heap diff --by root',
    empty: 'Every root retains as much as before.',
  });
  addTable('growth', growth.types, {
    title: 'By type',
    columns: [['type', 'Type', AS.text], ['count', 'Objects now', AS.count], ['countDelta', 'Change in objects', AS.countChange],
      ['bytes', 'Bytes now', AS.bytes], ['bytesDelta', 'Change in bytes', AS.bytesChange]],
    measure: 'bytesDelta',
    command: 'il2heap diff',
    empty: "No type's count or bytes changed.",
  });
}
