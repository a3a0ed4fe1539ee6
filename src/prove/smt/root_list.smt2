; ---- The paper's rules. A subtree is a rank and a kind: 0 missing, 1 a 1,1-node, 2 any other node.
; A binomial queue is `perfect`: it has only 1,1-nodes. The rank rule's two numbers are `ord-limit` and `unord-limit`.
(define-fun lowest-other () Int (ite (or (= ord-limit 1) (= unord-limit 1)) 0 1))
(define-fun subtree ((r Int) (k Int)) Bool
  (or (and (= r (- 1)) (= k 0)) (and (>= r 0) (= k 1)) (and (>= r lowest-other) (= k 2) (not perfect))))
(define-fun rank-of ((a Int) (b Int)) Int
  (+ (ite (> a b) a b) (ite (and (< (- a b) unord-limit) (< (- b a) ord-limit)) 1 0)))
(define-fun kind-of ((a Int) (b Int)) Int (ite (= a b) 1 2))
(define-fun diff ((d Int)) Int (ite (> d 3) 3 d))
(define-fun child-weight ((a Int) (ak Int) (b Int) (bk Int)) Real
  (weight false false (diff (- (rank-of a b) a)) (diff (- (rank-of a b) b)) ak bk))
(define-fun child ((a Int) (ak Int) (b Int) (bk Int)) Real
  (+ (* per-rank (to_real (rank-of a b))) (child-weight a ak b bk)))
(define-fun root-weight ((k Int) (fresh Bool)) Real (weight true (and fresh (> k 0)) 1 0 k 0))
(define-fun root ((r Int) (k Int) (fresh Bool)) Real (+ (* per-rank (to_real (+ r 1))) (root-weight k fresh)))

; Three subtrees of any rank, and three flags.
(declare-const a Int) (declare-const ak Int)
(declare-const b Int) (declare-const bk Int)
(declare-const s Int) (declare-const sk Int)
(declare-const p Bool) (declare-const q Bool) (declare-const t Bool)
(assert (and (subtree a ak) (subtree b bk) (subtree s sk) (or (not perfect) (= a b))))

(echo "a node above two subtrees is a subtree, and no potential is negative")
(push 1) (assert (not (and (subtree (rank-of a b) (kind-of a b)) (>= (child a ak b bk) 0.0) (>= (root a ak p) 0.0))))
(check-sat) (pop 1)

; ---- Key decrease. The subtree that the walk has come through was a and is b; p says that a step runs.
(define-fun falls ((old Int) (was Int) (new Int) (kind Int) (stepping Bool) (so-far Real)) Bool
  (and (decrease-arises new kind was (- old new) stepping false false)
       (<= so-far (decrease-label new kind was (- old new) stepping false false))))
(define-fun walking () Bool (decrease-arises b bk ak (- a b) p false false))
(define-fun paid () Real (+ (decrease-label b bk ak (- a b) p false false) (ite p price-step 0.0)))

(echo "key decrease: the cut")
(push 1) (assert (not (falls (rank-of a b) (kind-of a b) b bk true
                             (+ price-decrease (- (root a ak false) (child a ak b bk))))))
(check-sat) (pop 1)

(echo "key decrease: up through an ordered child")
(push 1) (assert walking)
(assert (not (falls (rank-of a s) (kind-of a s) (rank-of b s) (kind-of b s) (< (rank-of b s) (rank-of a s))
                    (+ paid (- (child b bk s sk) (child a ak s sk))))))
(check-sat) (pop 1)

(echo "key decrease: up through an unordered child")
(push 1) (assert walking)
(assert (not (falls (rank-of s a) (kind-of s a) (rank-of s b) (kind-of s b) (< (rank-of s b) (rank-of s a))
                    (+ paid (- (child s sk b bk) (child s sk a ak))))))
(check-sat) (pop 1)

(echo "key decrease: the root")
(push 1) (assert walking) (assert (> (+ paid (- (root b bk false) (root a ak false))) decrease-constant))
(check-sat) (pop 1)

; ---- Disassembly, from the bottom of the path up. The next node has the children a and b.
(define-fun y () Int (rank-of a b))
(define-fun yk () Int (kind-of a b))
(define-fun climb () Real (to_real (- y b)))
(define-fun comes-off () Real (- (root a ak true) (child a ak b bk) (* per-rank climb)))

(echo "disassembly: the bottom, a node of the path, and the root")
(push 1) (assert (not (and
  (disassembly-arises (- 1) 0 0 0 false false false) (<= 0.0 (disassembly-label (- 1) 0 0 0 false false false))
  (=> (disassembly-arises b bk bk 0 false false false) (let ((so-far (disassembly-label b bk bk 0 false false false))) (and
    (disassembly-arises y yk yk 0 false false false)
    (<= (+ so-far (- comes-off (* disassembly-slope climb))) (disassembly-label y yk yk 0 false false false))
    (<= (- so-far (root-weight bk false)) disassembly-constant)))))))
(check-sat) (pop 1)

; ---- Matches. The roots above a and b, of one rank, meet, and that above s is idle; p, q, t say which are fresh.
(define-fun match-change () Real
  (- (+ (child b bk a ak) (root (rank-of b a) (kind-of b a) false)) (root a ak p) (root b bk q)))
; A match pays for the trees that leave the pass by it: both, or in a multipass heap only the loser.
(define-fun match-cost () Real (+ price-match price-tree (ite multipass 0.0 price-tree) match-change))
(define-fun fresh-red-meets-stale-yellow () Bool (or (and p (= ak 2) (not q) (= bk 1)) (and q (= bk 2) (not p) (= ak 1))))
(define-fun idle () Real (+ price-tree (- (root s sk false) (root s sk t))))
(define-fun first ((k Int) (fresh Bool)) Bool (or (and red-first (= k 2)) (and fresh-go-first fresh (> k 0))))
(define-fun charged ((cost Real) (fresh-one-one Bool) (fresh-other Bool)) Bool
  (and (<= cost bucket-any) (or fresh-other (<= cost bucket-one-one)) (or fresh-one-one (<= cost bucket-other))
       (or fresh-one-one fresh-other (<= cost delete-min-slope))))
(define-fun has-fresh ((k Int)) Bool (or (and p (= ak k)) (and q (= bk k)) (and t (= sk k))))

(echo "matches: a pair that can repeat pays for itself, and the rest of a rank is charged")
(push 1) (assert (= a b s)) (assert (not (and
  (charged idle (and t (= sk 1)) (and t (= sk 2)))
  (=> perfect (<= bucket-any delete-min-slope))
  (ite (and (not eager) (= (first ak p) (first bk q)))
       (<= match-cost 0.0)
       (or (first sk t) (charged (+ match-cost idle) (has-fresh 1) (has-fresh 2)))))))
(check-sat) (pop 1)

; ---- The whole delete-min. p and q say that the last fresh root of rank b, and of rank b + 1, has been passed.
(define-fun here () Bool (ite (= y b) p (and (= y (+ b 1)) q)))
(define-fun next () Bool (and (= y b) q))
(define-fun lands-here () Bool (and fresh-first (>= a 0) (= (+ a 1) y)))
(define-fun lands-next () Bool (and fresh-first (>= a 0) (= a y)))
(define-fun known () Real
  (ite (or (and lands-here (not here)) (and lands-next (not next)))
       (- (ite (= ak 1) bucket-one-one bucket-other) bucket-any) 0.0))

(echo "delete-min: the empty heap, the bottom, a node of the path, and the root")
(push 1) (assert (not (and
  covers-no-tree
  (delete-min-arises (- 1) 0 0 0 false false false) (<= (ite perfect 0.0 price-tree) (delete-min-label (- 1) 0 0 0 false false false))
  (=> (delete-min-arises b bk bk 0 false p q) (let ((so-far (delete-min-label b bk bk 0 false p q))) (and
    (delete-min-arises y yk yk 0 false (or here lands-here) (or next lands-next))
    (<= (+ so-far comes-off known (* (- bucket-any delete-min-slope) climb))
        (delete-min-label y yk yk 0 false (or here lands-here) (or next lands-next)))
    (<= (+ so-far (- price-deletion (root-weight bk false))) delete-min-constant)))))))
(check-sat) (pop 1)

; ---- The size lemma. (least r) is the fewest items of a half tree whose child has rank r.
(declare-fun least (Int) Int)
(define-fun lag () Int (ite (> ord-limit unord-limit) ord-limit unord-limit))
(define-fun recurs ((r Int)) Bool (and (= (least (+ r 1)) (+ (least r) (least (- (+ r 1) lag))))
                                       (<= 1 (least (- r 2)) (least (- r 1)) (least r))))

(echo "sizes: a half tree has as many items as the two that it splits into")
(push 1) (assert (and (recurs a) (recurs b)))
(assert (> (least (rank-of a b)) (+ (least a) (least b))))
(check-sat) (pop 1)

; ---- An insert or a meld. In an eager queue it can play a match at rank 0, and one at each of at most max_rank more ranks.
(declare-const plays-first Bool) (declare-const carries Real)
(assert (and (<= 0.0 carries max_rank) (or eager (and (not plays-first) (= carries 0.0)))))
(define-fun first-change () Real (- (+ (child (- 1) 0 (- 1) 0) (root 0 1 false)) (* 2.0 (root (- 1) 0 false))))
(define-fun carry-change () Real (- (+ (child 0 1 0 1) (root 1 1 false)) (* 2.0 (root 0 1 false))))
(define-fun meld-matches () Real (+ (ite plays-first 1.0 0.0) carries))
(define-fun meld-change () Real (+ (ite plays-first first-change 0.0) (* carry-change carries)))
(define-fun insert-matches () Real meld-matches)
(define-fun insert-change () Real (+ (root (- 1) 0 false) meld-change))
(define-fun can-match () Bool (= a b))
