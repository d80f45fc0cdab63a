// The one parallel loop. Threads are started and joined in each call, so nothing is left to hang
// after a fork.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>

#include "base/types.h"

namespace wranktest {

// Work is counted in steps, each about a nanosecond on one core.
using Steps = double;

class Job {
 public:
  // Called now and then on the thread that made the job, with the share of work done. It stops
  // the job by throwing.
  using Monitor = std::function<void(double)>;
  using Task = std::function<void(size_t task, size_t worker)>;

  explicit Job(size_t threads = 1, Monitor monitor = {});

  // A piece of another job that moves no progress of its own, but stops when that does. Inside a
  // task it should have one thread.
  Job(Job& whole, size_t threads) : threads_(threads), whole_(&whole) {}

  size_t threads() const { return threads_; }

  // Runs tasks 0 to count - 1 and rethrows the first failure. `work` is their total, which tells
  // whether threads are worth starting and moves the progress on. Workers number below threads().
  void run(size_t count, Steps work, const Task& task);

  // Announces the work of several calls to run(), so that they show as one progress.
  void expect(Steps work) { expected_ += work; }

  // For long tasks to call every few milliseconds. Throws if the job has been stopped.
  void checkpoint();

 private:
  using Clock = std::chrono::steady_clock;

  void poll();

  size_t threads_;
  Job* whole_ = nullptr;
  Monitor monitor_;
  std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point last_poll_ = Clock::now();
  std::atomic<bool> stopped_{false};
  std::atomic<size_t> tasks_done_{0};
  Steps expected_ = 0;
  Steps finished_ = 0;
  Steps task_work_ = 0;
};

// The part-th of `parts` nearly equal pieces of 0 to size - 1.
struct Piece {
  Piece(size_t size, size_t parts, size_t part)
      : first(size * part / parts), last(size * (part + 1) / parts) {}
  size_t first;
  size_t last;  // one past the end
};

// One T for each worker, kept apart so that workers do not contend for a cache line.
template <typename T>
class PerWorker {
 public:
  explicit PerWorker(const Job& job) : slots_(job.threads()) {}
  T& operator[](size_t worker) { return slots_[worker].value; }
  size_t size() const { return slots_.size(); }

 private:
  struct Slot {
    T value{};
    char padding[128] = {};
  };
  std::vector<Slot> slots_;
};

}  // namespace wranktest
