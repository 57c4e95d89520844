! Advection, with the speed kept in each of the places where a Clawpack user might keep it.
module settings
  implicit none
  double precision :: share
  double precision :: table(3)
  logical :: has_table = .false.
contains
  subroutine advect(u, problems, q, wave, s, amdq, apdq)
    integer :: problems
    double precision :: u
    double precision, dimension(0:problems) :: q, wave, s, amdq, apdq

    wave(1:) = q(1:) - q(:problems-1)
    s(1:) = u
    amdq(1:) = min(u, 0d0) * wave(1:)
    apdq(1:) = max(u, 0d0) * wave(1:)
  end subroutine
end module

subroutine typed(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use settings
  double precision, dimension(*) :: ql, qr, auxl, auxr, wave, s, amdq, apdq
  double precision :: speed
  integer :: times
  logical :: moves
  real :: factor
  common /cparam/ speed, times, moves, factor

  call advect(merge(speed * times * factor, 0d0, moves), mx + 2 * mbc - 1, ql, wave, s, amdq, apdq)
end subroutine

subroutine wide(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use settings
  double precision, dimension(*) :: ql, qr, auxl, auxr, wave, s, amdq, apdq
  integer(8) :: choice
  common /mode/ choice

  call advect(merge(-0.75d0, 1d0, choice == 2), mx + 2 * mbc - 1, ql, wave, s, amdq, apdq)
end subroutine

subroutine elsewhere(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use settings
  double precision, dimension(*) :: ql, qr, auxl, auxr, wave, s, amdq, apdq
  double precision :: speed
  common /flow/ speed

  call advect(share * speed, mx + 2 * mbc - 1, ql, wave, s, amdq, apdq)
end subroutine

! Fills a table on its first call, and uses a block for scratch.
subroutine lazy(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use settings
  double precision, dimension(*) :: ql, qr, auxl, auxr, wave, s, amdq, apdq
  double precision :: speed
  common /scratch/ speed

  if (.not. has_table) table = [-0.25d0, -0.5d0, 0d0]
  has_table = .true.
  speed = sum(table)
  call advect(speed, mx + 2 * mbc - 1, ql, wave, s, amdq, apdq)
end subroutine

! Takes the speed from aux(2) of the left state.
subroutine from_left(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  double precision, dimension(*) :: ql, qr, auxl, auxr, wave, s, amdq, apdq

  do i = 2, mx + 2 * mbc
    wave(i) = ql(i) - qr(i-1)
    s(i) = auxr((i - 2) * maux + 2)
    apdq(i) = s(i) * wave(i)
  end do
end subroutine

! Gives as many thirds of the wave as it is asked for.
subroutine in_thirds(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  double precision, dimension(*) :: ql, qr, auxl, auxr, amdq, apdq
  double precision, dimension(mwaves, *) :: wave, s

  do i = 2, mx + 2 * mbc
    wave(:, i) = (ql(i) - qr(i-1)) / 3
    s(:, i) = -0.75d0
    amdq(i) = sum(s(:, i) * wave(:, i))
  end do
end subroutine

! Fails above q = 100, in the way that cparam chooses.
subroutine failing(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  use settings
  double precision, dimension(mx + 2 * mbc) :: ql, qr, auxl, auxr, wave, s, amdq, apdq
  double precision :: speed, unused(1)
  double precision, pointer, volatile :: nowhere
  integer, volatile :: way
  logical :: moves
  real :: factor
  character :: blank
  common /cparam/ speed, way, moves, factor

  call advect(-0.75d0, mx + 2 * mbc - 1, ql, wave, s, amdq, apdq)
  if (all(ql < 100)) return
  nowhere => null()
  blank = ' '
  if (way == 1) stop 'too high'
  if (way == 2) error stop 'far too high'
  if (way == 3) stop 7
  if (way == 4) unused(way / 2) = 0
  if (way == 5) nowhere = 1
  if (way == 6) s = s * share
  if (way == 7) read (blank, *) speed
  do while (way == 8)
  end do
end subroutine

subroutine rpn2_ptwise(ixy, meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  double precision :: ql, qr, auxl, auxr, wave, s, amdq, apdq

  wave = qr - ql
  s = -0.75d0 * ixy
  amdq = s * wave
  apdq = 0
end subroutine

subroutine rp1_ptwise(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  double precision :: ql, qr, auxl, auxr, wave, s, amdq, apdq

  call rpn2_ptwise(1, meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
end subroutine

! Pointwise, though its name does not say so.
subroutine point(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
  double precision :: ql, qr, auxl, auxr, wave, s, amdq, apdq

  call rp1_ptwise(meqn, maux, mwaves, ql, qr, auxl, auxr, wave, s, amdq, apdq)
end subroutine
