#include "geobound/harness/gate/snapshot.hpp"

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/output/atomic_file.hpp"
#include "geobound/harness/formats/output/csv_writer.hpp"
#include "geobound/harness/formats/tables/csv_reader.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/results/machine.hpp"
#include "geobound/harness/results/stored_run.hpp"

namespace geobound {
namespace {

Snapshot::Row snapshot_row(const CsvRow& cells) {
  Snapshot::Row row{cells.text("case"),
                    cells.text("phase"),
                    cells.text("status"),
                    cells.text("note"),
                    cells.text("kind") == "peer",
                    cells.amount("operations"),
                    {},
                    {}};
  if (row.status.empty()) throw RecordError("the status is missing");
  // A structure that counts no operations is usually a peer. Its bytes may be the growth of the heap, which varies from
  // run to run, so they are left out.
  if (row.operations) row.bytes = cells.amount("bytes");
  const double seconds = cells.amount("seconds").value_or(0) / std::max(cells.amount("queries").value_or(1), 1.0);
  if (seconds > 0 && cells.text("purpose") != "claim") {
    row.time = {seconds, seconds * cells.amount("spread").value_or(0), cells.amount("repetitions").value_or(1)};
  }
  return row;
}

}  // namespace

Snapshot read_snapshot(const std::filesystem::path& folder) {
  Snapshot snapshot;
  if (exists(folder / "results.json")) snapshot.machine = machine_type(read_stored_run(folder).heading.at("context"));
  read_csv(folder / "results.csv", {"case", "phase", "status", "operations", "bytes"}, [&](const CsvRow& cells) {
    const std::string subject = cells.text("case") + "/" + cells.text("phase");
    if (!snapshot.rows.emplace(subject, snapshot_row(cells)).second)
      throw RecordError(excerpt(subject) + " is repeated");
  });
  if (!exists(folder / "claims.csv")) return snapshot;
  read_csv(folder / "claims.csv", {"claim", "verdict", "expected"}, [&](const CsvRow& cells) {
    snapshot.claims[cells.text("claim")] = {cells.text("verdict"), cells.text("expected")};
  });
  return snapshot;
}

void write_baseline(const Snapshot& snapshot, const std::filesystem::path& folder) {
  if (exists(folder / "results.json"))
    throw InputError(folder.string() + ": holds a run, which is no baseline to replace");
  CsvWriter results({"case", "phase", "status", "operations", "bytes"});
  for (const auto& [subject, row] : snapshot.rows) {
    if (row.is_peer) continue;
    Json cells{{"case", row.case_id}, {"phase", row.phase}, {"status", row.status}};
    if (row.operations) cells["operations"] = *row.operations;
    if (row.bytes) cells["bytes"] = *row.bytes;
    results.add(cells);
  }
  CsvWriter claims({"claim", "verdict", "expected"});
  for (const auto& [name, claim] : snapshot.claims) {
    claims.add({{"claim", name}, {"verdict", claim.verdict}, {"expected", claim.expected}});
  }
  make_folder(folder);
  write_atomically(folder / "results.csv", results.text());
  write_atomically(folder / "claims.csv", claims.text());
}

}  // namespace geobound
