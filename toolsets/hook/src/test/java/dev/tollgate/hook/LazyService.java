package dev.tollgate.hook;

import dev.tollgate.ToolException;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Maybe;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.core.Single;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** A service whose results all stand for work, and which counts what becomes of that work. */
public class LazyService {
    public record Envelope<T>(int status, T body) {}

    public record Label(String text) implements Supplier<String> {
        @Override
        public String get() {
            return text;
        }
    }

    /** Describes work, and is not a request to do it. */
    public class Job implements Callable<String>, Runnable {
        public String getName() {
            return "nightly";
        }

        @Override
        public String call() {
            return work(false);
        }

        @Override
        public void run() {
            work(false);
        }
    }

    public List<Job> jobs() {
        return List.of(new Job());
    }

    public record Task(Runnable action) {}

    private final AtomicInteger runs = new AtomicInteger();
    private final AtomicInteger stops = new AtomicInteger();

    public String counts() {
        return runs + " run, " + stops + " stopped";
    }

    private String work(boolean fail) {
        runs.incrementAndGet();
        if (fail) {
            throw new IllegalStateException("out of stock");
        }
        return "x";
    }

    public Object one(String kind, boolean fail) {
        Callable<String> work = () -> work(fail);
        Supplier<String> supplier = () -> work(fail);
        Mono<String> mono = Mono.fromCallable(work);
        return switch (kind) {
            case "mono" -> mono;
            case "monoElsewhere" -> mono.subscribeOn(Schedulers.boundedElastic());
            case "uni" -> Uni.createFrom().item(supplier);
            case "single2" -> io.reactivex.Single.fromCallable(work);
            case "maybe2" -> io.reactivex.Maybe.fromCallable(work);
            case "single3" -> Single.fromCallable(work);
            case "maybe3" -> Maybe.fromCallable(work);
            case "callable" -> work;
            case "subclass" ->
                new Job() {
                    @Override
                    public String call() {
                        return work(fail);
                    }
                };
            case "supplier" -> supplier;
            case "minimalStage" -> CompletableFuture.supplyAsync(supplier).minimalCompletionStage();
            case "monoInFuture" -> CompletableFuture.completedStage(Optional.of(mono));
            case "flux" -> mono.flux();
            case "multi" -> Multi.createFrom().item(supplier);
            case "flow" -> JdkFlowAdapter.publisherToFlowPublisher(mono);
            case "flowable2" -> io.reactivex.Flowable.fromCallable(work);
            case "observable2" -> io.reactivex.Observable.fromCallable(work);
            case "flowable3" -> Flowable.fromCallable(work);
            case "observable3" -> Observable.fromCallable(work);
            case "inList" -> List.of(mono);
            case "inArray" -> new Object[] {work};
            case "inStream" -> Stream.of(mono);
            case "inFlux" -> Flux.just(mono);
            case "twice" -> List.of(mono, mono);
            case "inMap" -> Map.of("a", Optional.of(Uni.createFrom().item(supplier)));
            case "inEnvelope" -> Mono.just(new Envelope<>(200, mono.flux()));
            default -> throw new IllegalArgumentException(kind);
        };
    }

    /** Goes on for ever; with {@code silent}, without ever giving an item. */
    public Object endless(String kind, boolean silent) {
        Runnable stop = stops::incrementAndGet;
        Flux<Integer> flux = (silent ? Flux.<Integer>never() : Flux.range(1, Integer.MAX_VALUE))
                .doOnSubscribe(unused -> runs.incrementAndGet())
                .doOnCancel(stop);
        return switch (kind) {
            case "flux" -> flux;
            case "busy" ->
                Flux.<Integer>generate(sink -> sink.next(1))
                        .filter(n -> n < 0)
                        .doOnSubscribe(unused -> runs.incrementAndGet())
                        .doOnCancel(stop);
            case "mono" -> flux.next();
            case "multi" -> Multi.createFrom().publisher(JdkFlowAdapter.publisherToFlowPublisher(flux));
            case "uni" -> Uni.createFrom().publisher(JdkFlowAdapter.publisherToFlowPublisher(flux));
            case "flow" -> JdkFlowAdapter.publisherToFlowPublisher(flux);
            case "observable2" -> io.reactivex.Observable.fromPublisher(flux);
            case "observable3" -> Observable.fromPublisher(flux);
            case "completable3" -> Completable.fromPublisher(flux);
            case "future" -> flux.next().toFuture();
            case "nested" -> new Envelope<>(200, flux);
            case "flatMap" ->
                Stream.of(runs.incrementAndGet())
                        .flatMap(first -> Stream.iterate(first, n -> n + 1))
                        .onClose(stop);
            default -> throw new IllegalArgumentException(kind);
        };
    }

    public Flux<Integer> exactly(int count) {
        return Flux.range(1, count);
    }

    public Mono<Void> save() {
        return Mono.fromRunnable(() -> work(false));
    }

    public io.reactivex.Completable complete() {
        return io.reactivex.Completable.fromAction(() -> work(false));
    }

    public Mono<String> absent() {
        return Mono.empty();
    }

    public Mono<String> refuse() {
        return Mono.error(ToolException.invalidArguments("Ask for less."));
    }

    public Label label() {
        return new Label("a");
    }

    public Object hidden(boolean nested) {
        Runnable action = runs::incrementAndGet;
        return nested ? List.of(action) : action;
    }

    public Runnable runnable() {
        return runs::incrementAndGet;
    }

    public Mono<List<Function<String, String>>> functions() {
        return Mono.empty();
    }

    public Task task() {
        return new Task(runnable());
    }

    public io.reactivex.rxjava3.parallel.ParallelFlowable<Integer> parallel() {
        return Flowable.just(1).parallel();
    }
}
