package dev.tollgate.springai;

import dev.tollgate.springai.internal.SecuredCaller;
import dev.tollgate.springai.internal.SpringSecurityCaller;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import reactor.core.publisher.Mono;

/** Finds who subscribed to a stream: WebFlux keeps that in Reactor's context, and a servlet on its thread. */
final class ReactiveCallers {
    private ReactiveCallers() {}

    static Mono<SecuredCaller> current() {
        SecuredCaller onThread = SecuredCaller.onThisThread();
        return onThread instanceof SpringSecurityCaller
                ? ReactiveSecurityContextHolder.getContext()
                        .map(context -> SpringSecurityCaller.of(context.getAuthentication()))
                        .defaultIfEmpty(onThread)
                : Mono.just(onThread);
    }
}
