"""The Python module while it works: Ctrl-C, callbacks, and other threads."""

import os
import signal
import warnings
from concurrent.futures import ThreadPoolExecutor

from harness import PATIENCE_SECONDS
from python_module import ModuleTest, psphunt

# It has small tables and short units, and would take hours.
LONG_SEARCH = {"test": "fermat", "bases": 2, "to": 10**13, "engine": "sieve", "threads": 1}


class StoppingTest(ModuleTest):
    def test_ctrl_c_saves_the_store_and_leaves_python_usable(self):
        # It passes no function, which would let Python itself notice the signal.
        script = f"""if True:
            import psphunt, signal
            signal.signal(signal.SIGINT, signal.default_int_handler)
            try:
                psphunt.search(store="s.h5", **{LONG_SEARCH})
            except KeyboardInterrupt:
                print(psphunt.Store("s.h5").query(to=1000).numbers())
        """
        python = self.start_python("-c", script)
        has_work = lambda: os.path.exists("s.h5") and os.path.getsize("s.h5") and psphunt.Store("s.h5").info["units_finished"]
        self.wait_until(lambda: python.poll() is not None or has_work(), "a finished unit")
        python.send_signal(signal.SIGINT)
        self.assertEqual(python.communicate(timeout=PATIENCE_SECONDS), ("[341, 561, 645]\n", ""))

    def test_a_daemon_thread_is_ended_in_order_at_exit(self):
        # Functions of atexit run in reverse, so this one comes after the module's.
        script = f"""if True:
            import atexit, threading
            atexit.register(lambda: print(ended.wait({PATIENCE_SECONDS}), psphunt.Store("s.h5").complete))
            import psphunt
            begun, ended = threading.Event(), threading.Event()
            def work():
                try:
                    psphunt.search(store="s.h5", stop=begun.set, **{LONG_SEARCH})
                except SystemExit:
                    ended.set()
            threading.Thread(target=work, daemon=True).start()
            begun.wait()
        """
        python = self.start_python("-c", script)
        self.assertEqual((*python.communicate(timeout=PATIENCE_SECONDS), python.returncode), ("True False\n", "", 0))

    def test_a_stopped_search_says_so_and_resumes(self):
        search = {"test": "fermat", "bases": 2, "to": 1e8, "store": "s.h5"}
        self.assertFalse(psphunt.search(stop=lambda: True, **search).finished)
        shown = []
        self.assertEqual(len(psphunt.search(progress=lambda *figures: shown.append(figures), **search)), 2057)
        self.assertEqual(shown[-1], (1.0, 2057))
        self.assertFalse(psphunt.search(time_limit=0.1, **LONG_SEARCH).finished)

    def test_an_exception_in_a_callback_stops_the_task_and_comes_out(self):
        for callback in ("progress", "stop"):
            with self.assertRaises(ZeroDivisionError):
                psphunt.verify(**{callback: lambda *_: 1 / 0}, **LONG_SEARCH)

    def test_a_warning_points_at_the_callers_line(self):
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            psphunt.search(stop=lambda: True, **{**LONG_SEARCH, "to": 1e17})
        self.assertEqual([(warning.category, warning.filename) for warning in heard], [(RuntimeWarning, __file__)])
        self.assertRegex(str(heard[0].message), "^this will take")


class ThreadsTest(ModuleTest):
    def test_other_threads_run_during_a_search(self):
        # Built-in functions run no Python code, so they cannot be what lets this thread in.
        begun, stop = {}, []
        with ThreadPoolExecutor() as pool:
            running = pool.submit(psphunt.search, progress=begun.__setitem__, stop=stop.__len__, **LONG_SEARCH)
            try:
                self.wait_until(lambda: begun or running.done(), "the search to begin")
                self.assertEqual(psphunt.first(bases=2).n, 2047)
            finally:
                stop.append(True)
            self.assertFalse(running.result().finished)

    def test_threads_take_turns_at_stores(self):
        def write_and_read(index):
            psphunt.search(test="fermat", bases=2, to=1e8, store=f"{index}.h5", threads=1)
            return [psphunt.Store(f"{index}.h5").numbers() for _ in range(5)]

        expected = psphunt.search(test="fermat", bases=2, to=1e8).numbers()
        with ThreadPoolExecutor(4) as pool:
            self.assertTrue(list(pool.map(write_and_read, range(4))) == [[expected] * 5] * 4)

    def test_a_store_that_is_dropped_during_a_search_is_closed_after_it(self):
        def is_open():
            return any(os.path.realpath(f"/proc/self/fd/{fd}").endswith("old.h5") for fd in os.listdir("/proc/self/fd"))

        stores = [psphunt.search(bases=2, to=1e6, store="old.h5").store]
        seen = []
        psphunt.search(store="new.h5", stop=lambda: stores.clear() or seen.append(is_open()) or True, **LONG_SEARCH)
        self.assertEqual((seen, is_open()), ([True], False))

    def test_a_callback_that_uses_a_store_is_refused_and_does_not_hang(self):
        with self.assertRaisesRegex(psphunt.Error, "from a callback"):
            psphunt.search(store="s.h5", progress=lambda *_: psphunt.Store("s.h5"), **LONG_SEARCH)

    def test_first_does_without_the_installed_stores_while_another_task_has_the_turn(self):
        answers = []
        psphunt.search(store="s.h5", stop=lambda: answers.append(psphunt.first(bases="primes:7").n) or True, **LONG_SEARCH)
        self.assertEqual(answers, [341550071728321])

    def test_openmp_does_not_pin_the_importing_thread(self):
        python = self.start_python("-c", "import os, psphunt; print(sorted(os.sched_getaffinity(0)))", OMP_PROC_BIND="true")
        self.assertEqual(python.communicate(timeout=PATIENCE_SECONDS)[0], f"{sorted(os.sched_getaffinity(0))}\n")
