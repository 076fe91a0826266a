// Comparing a request with its store: what may be resumed, extended or dropped.
#include "tasks/search/agenda.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "tasks/search/search.hpp"

namespace psphunt::tasks {
namespace {

std::vector<Range> ranges_without_segment(const Ledger& ledger, Range range) {
  std::vector<Range> held;
  for (const Segment& segment : ledger.segments) held.push_back(segment.job.range);
  return without_pieces(range, held);
}

bool has_cut_of(const Segment& segment, const Engine& engine) {
  return segment.algorithm_version == engine.algorithm_version() && has_units_of(segment, engine);
}

bool is_to_be_dropped(const Segment& segment, const SearchRequest& request) {
  if (!request.drop_unfinished || segment.complete()) return false;
  const Range held = segment.job.range;
  if (held.to < request.range.from) return false;
  return held.from < request.range.from || held.to > request.range.to ||
         !has_cut_of(segment, *make_engine(segment.job));
}

// A request, put to a store that holds the same question.
class Resumption {
 public:
  Resumption(const Ledger& saved, const SearchRequest& request) : saved_(saved), request_(request) {
    if (criterion_of(saved) != request.criterion) {
      refuse(fmt::format("holds a different question: {}, not {}", describe(criterion_of(saved)),
                         describe(request.criterion)));
    }
    if (saved.keep != request.keep) {
      saved.keep == Keep::counts ? refuse("keeps only counts", ", or go on with 'search --keep counts'")
                                 : refuse("keeps records", ", or go on without --keep counts");
    }
    const Range held = range_of(saved);
    if (request.range.from - 1 > held.to || held.from - 1 > request.range.to) {
      refuse("holds a different range, " + describe(held) + ", which this one does not adjoin");
    }
    if (request.prime_rule != PrimeRule::baillie_psw && rests_on_baillie_psw(saved, request.range)) {
      refuse("was searched with --prime-rule baillie-psw, which this command does not allow");
    }
  }

  // The result has the count of the request's range.
  void require_countable(const Ledger& ledger) const {
    if (counts_in(ledger, request_.range)) return;
    refuse("keeps only counts, which cannot be cut to " + describe(request_.range),
           ", or ask for all of " + describe(range_of(saved_)));
  }

  [[nodiscard]] bool needs_work(const Segment& segment) const {
    const Range held = segment.job.range;
    const Range common{std::max(held.from, request_.range.from), std::min(held.to, request_.range.to)};
    if (common.from > common.to) return false;
    if (common != held) {
      if (gaps_in(saved_, common).empty()) return false;
      // Its units cannot be cut down to the smaller range, and finishing them could take any time.
      refuse("holds an unfinished search of a wider range, " + describe(held), how_to_drop());
    }
    const ShardUnits shard{request_.shard};
    const auto in_shard = [&](const LedgerEntry& entry) { return shard.holds(entry.unit.id); };
    return static_cast<u64>(std::ranges::count_if(segment.finished, in_shard)) < shard.size(segment.unit_count);
  }

  void require_same_cut(const Segment& segment, const Engine& engine) const {
    if (has_cut_of(segment, engine)) return;
    std::string build;
    if (!segment.finished.empty()) {
      const Contributor& first = saved_.contributors.at(segment.finished.front().contributor);
      build = fmt::format(" (psphunt {}, commit {})", first.version, first.commit);
    }
    // That build may be too early to open a store of counts.
    const std::string way = saved_.keep == Keep::counts ? ", in shards that you merge into this store" : "";
    refuse("was begun by a build that cuts the work differently" + build + ", which alone can finish it" + way,
           how_to_drop());
  }

 private:
  [[noreturn]] void refuse(const std::string& reason, const std::string& other_way = "") const {
    throw InputError(fmt::format("{} {}; it is left as it is, so name another --store{}",
                                 request_.store.value_or("").string(), reason, other_way));
  }

  // `verify` and `first` come here too, and their zero-base rule is not that of `search`.
  [[nodiscard]] std::string how_to_drop() const {
    return fmt::format(
        ", or give that search up: run 'search' with this test, the range that you want and --drop-unfinished{}",
        request_.criterion.zero_base == ZeroBase::pass ? " --zero-base pass" : "");
  }

  const Ledger& saved_;
  const SearchRequest& request_;
};

EngineChoice choice_of(const Job& job, const SearchRequest& request, bool is_new) {
  if (is_new)
    return request.engine || job.engine == EngineKind::even_tree ? EngineChoice::as_asked : EngineChoice::cheaper;
  const bool is_as_asked = !request.engine || (job.engine == request.engine && job.tuning == request.tuning);
  return is_as_asked ? EngineChoice::resumed : EngineChoice::resumed_against_request;
}

}  // namespace

bool leaves_nothing_to_do(const Ledger& saved, const SearchRequest& request) {
  if (request.drop_unfinished && !std::ranges::all_of(saved.segments, &Segment::complete)) return false;
  const Resumption resumption(saved, request);
  return counts_in(saved, request.range) && ranges_without_segment(saved, request.range).empty() &&
         std::ranges::none_of(saved.segments, [&](const Segment& segment) { return resumption.needs_work(segment); });
}

Agenda make_agenda(const Ledger* saved, const SearchRequest& request) {
  Agenda agenda;
  Ledger& ledger = agenda.ledger;
  std::optional<Resumption> resumption;
  if (saved != nullptr) {
    resumption.emplace(*saved, request);
    ledger = *saved;
  }
  std::erase_if(ledger.segments, [&](const Segment& segment) {
    const bool is_dropped = is_to_be_dropped(segment, request);
    if (is_dropped) agenda.dropped.push_back(segment.job.range);
    return is_dropped;
  });

  if (resumption) resumption->require_countable(ledger);

  if (!request.title.empty()) ledger.title = request.title;
  ledger.keep = request.keep;

  // Until its engine is made below, a new segment is known by having no units.
  for (const Range range : ranges_without_segment(ledger, request.range)) {
    ledger.segments.emplace_back().job = job_for(request, range);
  }
  std::ranges::sort(ledger.segments, {}, [](const Segment& segment) { return segment.job.range.from; });

  for (std::size_t i = 0; i < ledger.segments.size(); ++i) {
    Segment& segment = ledger.segments[i];
    const bool is_begun = resumption && segment.unit_count != 0;
    if (is_begun && !resumption->needs_work(segment)) continue;
    auto work = std::make_unique<SearchWork>(SearchTerms{segment.job, request.shard});
    const Engine& engine = work->engine();
    if (is_begun) {
      resumption->require_same_cut(segment, engine);
    } else {
      segment = {segment.job, engine.algorithm_version(), engine.unit_count(), engine.theorems(), {}};
    }
    cluster::Tickets tickets = work->tickets(segment.finished);
    agenda.stages.push_back({i, std::move(work), std::move(tickets), choice_of(segment.job, request, !is_begun)});
  }
  return agenda;
}

}  // namespace psphunt::tasks
