#include "proto/pair_columns.h"

namespace matchprobe {

void SpellOutPairs(v1::PairingContents& contents) {
  const v1::PairColumns& columns = contents.pair_columns();
  for (int i = 0; i < columns.a_size(); ++i) {
    v1::PairEntry& pair = *contents.add_pairs();
    pair.set_a(columns.ids(columns.a(i)));
    pair.set_b(columns.ids(columns.b(i)));
    pair.set_probability(columns.probability(i));
    if (!columns.weight().empty()) pair.set_weight(columns.weight(i));
  }
  contents.clear_pair_columns();
}

}  // namespace matchprobe
